limber_add_test(drop SOURCES test_drop.c LIBRARIES limber::import)
limber_add_test(merge SOURCES test_merge.c LIBRARIES limber::import)
limber_add_test(repair SOURCES test_repair.c LIBRARIES limber::import)
limber_add_test(validate SOURCES test_validate.c LIBRARIES limber::import)
