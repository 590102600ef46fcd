limber_add_test(mannequin SOURCES test_mannequin.c figure.c LIBRARIES limber::import)
