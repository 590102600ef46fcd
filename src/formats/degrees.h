/* For readers that work out angles in doubles. LMB_PI is a float. */
#ifndef LMB_FORMATS_DEGREES_H
#define LMB_FORMATS_DEGREES_H

#define LMB_RADIANS_PER_DEGREE (3.14159265358979323846 / 180)

#endif
