add_library(limber_test_beast STATIC beast.c)
limber_configure_private(limber_test_beast)
target_link_libraries(limber_test_beast PUBLIC limber_test_support limber::import)

limber_add_test(edit_calls SOURCES test_calls.c LIBRARIES limber::import)
limber_add_test(edit_keys SOURCES test_keys.c LIBRARIES limber_test_beast)
limber_add_test(edit_mirror SOURCES test_mirror.c LIBRARIES limber_test_beast)
limber_add_test(edit_sampling SOURCES test_sampling.c LIBRARIES limber_test_beast)
limber_add_test(edit_travel SOURCES test_travel.c LIBRARIES limber_test_beast)
