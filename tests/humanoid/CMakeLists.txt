limber_add_test(mannequin SOURCES test_mannequin.c figure.c LIBRARIES limber::import)
limber_add_test(retarget SOURCES test_retarget.c figure.c variant.c LIBRARIES limber::import)
limber_add_test(adopt SOURCES test_adopt.c figure.c variant.c LIBRARIES limber::import)
