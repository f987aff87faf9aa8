#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "ball/thread_caches.hpp"

int main(int argc, char** argv) {
  paretosum::detail::free_caches_at_thread_exit();
  return doctest::Context(argc, argv).run();
}
