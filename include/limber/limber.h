/* The whole runtime (limber::runtime). To read other formats than .limber, add limber/import.h. */
#ifndef LIMBER_LIMBER_H
#define LIMBER_LIMBER_H

#include "limber/base.h"
#include "limber/binding.h"
#include "limber/blend.h"
#include "limber/body.h"
#include "limber/crowd.h"
#include "limber/events.h"
#include "limber/feet.h"
#include "limber/gpu.h"
#include "limber/graph.h"
#include "limber/ground.h"
#include "limber/ik.h"
#include "limber/machine.h"
#include "limber/mesh.h"
#include "limber/model.h"
#include "limber/motion.h"
#include "limber/parallel.h"
#include "limber/player.h"
#include "limber/pose.h"
#include "limber/ragdoll.h"
#include "limber/retarget.h"
#include "limber/save.h"
#include "limber/skin.h"
#include "limber/springs.h"

#endif
