# Always compiled, so that it is checked; linked only in a clang build that has
# -DLIMBER_SANITIZE=address,undefined,fuzzer-no-link.
if(LIMBER_SANITIZE MATCHES "fuzzer")
    add_executable(fuzz_import fuzz_import.c)
    target_link_options(fuzz_import PRIVATE -fsanitize=fuzzer)
else()
    add_library(fuzz_import OBJECT fuzz_import.c)
endif()
limber_configure_private(fuzz_import)
target_link_libraries(fuzz_import PRIVATE limber::import)
