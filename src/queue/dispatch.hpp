#pragma once

// The one place where work, deferred or not, goes to a device or to the CPU.

#include "queue/fusion.hpp"

namespace tessera {

// As try_to_run() does.
Outcome dispatch(const Work& work, Afterwards afterwards, const NodePtr& replaced = nullptr);

// As sum_of() does.
Sum dispatch_sum(const NodePtr& node, const BinaryOp& add);

// Whether a device would take the work, and a shortcut on the host would bring its data back. The
// output's node may be null. It runs nothing.
bool belongs_on_device(const Work& work, const NodePtr& output);

}  // namespace tessera
