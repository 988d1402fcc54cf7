#pragma once

// The one rule for when reuse has paid for a derived form: it is built once the time lost for want
// of it reaches its price. So a program spends at most twice what it would with foresight.

#include "storage/derived.hpp"

namespace tessera {

// The cost of building it, which each setback raises. A call that has run out of memory cannot
// afford it at all.
double price_of(const Account& account, double cost);

// `saving` is what the operation in hand would gain. A form that cannot be kept must pay there.
bool has_paid(const Account& account, double saving, double cost);

// The same for a form of about so many bytes. If it has not paid, the saving is noted as lost.
bool is_due(const FormKey& form, double saving, double cost, size_t bytes = 0);

}  // namespace tessera
