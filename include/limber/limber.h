/* The whole runtime (limber::runtime). To read other formats than .limber, add limber/import.h. */
#ifndef LIMBER_LIMBER_H
#define LIMBER_LIMBER_H

#include "limber/base.h"
#include "limber/crowd.h"
#include "limber/gpu.h"
#include "limber/mesh.h"
#include "limber/model.h"
#include "limber/parallel.h"
#include "limber/pose.h"
#include "limber/skin.h"

#endif
