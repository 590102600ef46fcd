limber_add_test(mannequin SOURCES test_mannequin.c figure.c LIBRARIES limber::import)
limber_add_test(retarget SOURCES test_retarget.c figure.c retargeting.c variant.c LIBRARIES limber::import)
limber_add_test(clip_import SOURCES test_clip_import.c figure.c variant.c LIBRARIES limber::import)
