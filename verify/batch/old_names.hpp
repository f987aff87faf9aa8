#pragma once

namespace paretosum::batch {}

/// For callers that have not yet moved to `batch::`.
namespace paretosum::table {
using namespace batch;
}
