#include "formats/md5/parts.h"

#include "base/maths.h"

lmb_vec3 lmb_md5_scan_triple(lmb_scanner *scan) {
    lmb_scan_expect(scan, "(");
    const lmb_vec3 triple = lmb_scan_vec3(scan);
    lmb_scan_expect(scan, ")");
    return triple;
}

lmb_vec3 lmb_md5_position(lmb_vec3 stored) {
    return (lmb_vec3){stored.x, stored.z, -stored.y};
}

lmb_quat lmb_md5_rotation(lmb_vec3 stored) {
    const lmb_vec3 axis = lmb_md5_position(stored);
    const double x = (double)axis.x;
    const double y = (double)axis.y;
    const double z = (double)axis.z;
    const float w = -sqrtf(lmb_max((float)(1 - x * x - y * y - z * z), 0));
    return lmb_quat_normalize((lmb_quat){axis.x, axis.y, axis.z, w});
}
