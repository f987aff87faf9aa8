#pragma once

#include "ball/thread_caches.hpp"
#include "evaluate/certify/estimate.hpp"
#include "law/mpfr_scope.hpp"
#include "paretosum/errors.hpp"
#include "paretosum/evaluator.hpp"

/// Each function raises the precision until its result is decided, or throws NotCertified at the source's
/// cap. A certificate from here says only whether a closed form had a part.
namespace paretosum::detail {

/// Held by each public function that computes.
class LibraryCall {
 public:
  LibraryCall() {
    if (mpfr_buildopt_tls_p() == 0) {
      throw NotCertified("this MPFR was built without thread safety, so no result from it can be trusted");
    }
    free_caches_at_thread_exit();
  }

 private:
  MpfrScope scope_;
};

Value certify_value(Source& source, const Request& request);
Certificate certify_binary(mpfr_ptr result, const BinaryFormat& format, Source& source, const Stop& stop);
Enclosure certify_enclosure(Source& source, long bits, const Stop& stop);

}  // namespace paretosum::detail
