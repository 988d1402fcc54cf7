#include "plan/model/reuse.hpp"

#include <cmath>

#include "runtime/budget.hpp"

namespace tessera {
namespace {

// The attempts that come to nothing then take an ever smaller share of the time.
constexpr double rise_per_setback = 4;

}  // namespace

double price_of(const Account& account, double cost) {
  if (cost == 0) return 0;
  if (thrift() != Thrift::none) return HUGE_VAL;
  return account.setbacks == 0 ? cost : cost * std::pow(rise_per_setback, account.setbacks);
}

bool has_paid(const Account& account, double saving, double cost) {
  return (account.can_keep ? account.lost : 0) + saving >= price_of(account, cost);
}

bool is_due(const FormKey& form, double saving, double cost, size_t bytes) {
  if (has_paid(form.account(bytes), saving, cost)) return true;

  form.note_loss(saving);
  return false;
}

}  // namespace tessera
