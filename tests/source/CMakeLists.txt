limber_add_test(merge SOURCES test_merge.c LIBRARIES limber::import)
