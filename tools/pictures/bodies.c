/* Writes the bodies that bodies.xml films for the README. tools/make-pictures runs it. */
#include "figure.h"

#include "base/file.h"
#include "base/memory.h"

#include <stdio.h>

/* clang-format off */
static const figure figures[] = {
    {.name = "bear",
     .colors = {{0.62F, 0.27F, 0.06F}, {0.02F, 0.012F, 0.01F}, {0.9F, 0.7F, 0.42F}},
     .proportions = {{HIPS, {1.15F, 0.62F, 1}}, {SHOULDER, {1, 0.6F, 1}}, {ARM, {0.55F, 1, 1}},
                     {HAND, {0.4F, 0.6F, 0.6F}}, {THIGH, {1, 0.36F, 1}}, {FOOT, {1, 1, 0.8F}}},
     .blocks = {
         {SPINE,   SHELL,  {0, 0.02F, 0},           {0.22F, 0.25F, 0.19F},    0.9F},
         {SPINE,   ACCENT, {0, 0.01F, 0.09F},       {0.15F, 0.17F, 0.12F},    1},
         {HEAD,    SHELL,  {0, 0.11F, 0.02F},       {0.24F, 0.2F, 0.2F},      0.9F},
         {HEAD,    SHELL,  {0.18F, 0.29F, 0},       {0.085F, 0.085F, 0.04F},  1},
         {HEAD,    ACCENT, {0.18F, 0.29F, 0.022F},  {0.05F, 0.05F, 0.025F},   1},
         {HEAD,    ACCENT, {0, 0.05F, 0.19F},       {0.1F, 0.075F, 0.08F},    1},
         {HEAD,    TRIM,   {0, 0.08F, 0.26F},       {0.036F, 0.026F, 0.025F}, 1},
         {HEAD,    TRIM,   {0.09F, 0.16F, 0.2F},    {0.024F, 0.028F, 0.02F},  1},
         {ARM,     SHELL,  {0.07F, 0, 0},           {0.14F, 0.068F, 0.068F},  0.85F},
         {FOREARM, SHELL,  {0.06F, 0, 0},           {0.12F, 0.064F, 0.064F},  0.85F},
         {HAND,    ACCENT, {0.02F, 0, 0},           {0.062F, 0.058F, 0.062F}, 1},
         {THIGH,   SHELL,  {0, -0.06F, 0},          {0.092F, 0.15F, 0.095F},  0.85F},
         {SHIN,    SHELL,  {0, -0.07F, 0},          {0.082F, 0.13F, 0.085F},  0.85F},
         {FOOT,    ACCENT, {0, -0.03F, 0.05F},      {0.085F, 0.055F, 0.13F},  0.75F}}},

    {.name = "robot",
     .colors = {{0.72F, 0.06F, 0.04F}, {0.05F, 0.055F, 0.07F}, {1, 0.8F, 0.25F}},
     .proportions = {{HIPS, {1.4F, 0.9F, 1}}, {SHOULDER, {1.5F, 1, 1}}, {ARM, {0.85F, 1, 1}},
                     {THIGH, {1, 0.62F, 1}}, {FOOT, {1, 1, 1}}},
     .blocks = {
         {HIPS,    SHELL,  {0, 0, 0},               {0.19F, 0.07F, 0.12F},    0.3F},
         {SPINE,   TRIM,   {0, 0.04F, 0},           {0.1F, 0.11F, 0.08F},     0.5F},
         {SPINE2,  SHELL,  {0, 0.02F, 0},           {0.23F, 0.16F, 0.15F},    0.25F},
         {SPINE2,  ACCENT, {0, 0.03F, 0.15F},       {0.1F, 0.055F, 0.012F},   0.3F},
         {NECK,    TRIM,   {0, 0.04F, 0},           {0.045F, 0.07F, 0.045F},  0.6F},
         {HEAD,    SHELL,  {0, 0.1F, 0},            {0.17F, 0.125F, 0.13F},   0.25F},
         {HEAD,    TRIM,   {0, 0.1F, 0.125F},       {0.135F, 0.08F, 0.014F},  0.3F},
         {HEAD,    ACCENT, {0.062F, 0.11F, 0.138F}, {0.028F, 0.034F, 0.01F},  0.8F},
         {HEAD,    TRIM,   {0, 0.28F, 0},           {0.01F, 0.08F, 0.01F},    0.5F},
         {HEAD,    ACCENT, {0, 0.37F, 0},           {0.035F, 0.035F, 0.035F}, 1},
         {ARM,     ACCENT, {0, 0, 0},               {0.075F, 0.075F, 0.075F}, 1},
         {ARM,     TRIM,   {0.13F, 0, 0},           {0.14F, 0.032F, 0.032F},  0.5F},
         {FOREARM, SHELL,  {0.11F, 0, 0},           {0.11F, 0.06F, 0.06F},    0.3F},
         {HAND,    TRIM,   {0.06F, 0, 0},           {0.07F, 0.03F, 0.055F},   0.5F},
         {THIGH,   TRIM,   {0, -0.13F, 0},          {0.042F, 0.16F, 0.042F},  0.5F},
         {SHIN,    ACCENT, {0, 0, 0},               {0.058F, 0.058F, 0.058F}, 1},
         {SHIN,    SHELL,  {0, -0.15F, 0},          {0.072F, 0.115F, 0.075F}, 0.3F},
         {FOOT,    TRIM,   {0, -0.04F, 0.06F},      {0.08F, 0.045F, 0.14F},   0.3F}}},

    {.name = "ogre",
     .has_skin = true,
     .colors = {{0.16F, 0.36F, 0.08F}, {0.07F, 0.035F, 0.015F}, {0.9F, 0.8F, 0.55F}},
     .proportions = {{HIPS, {2, 1.3F, 2.1F}}, {SPINE, {2.3F, 1.45F, 2.7F}},
                     {SPINE2, {2.3F, 1.45F, 2.3F}}, {NECK, {2.2F, 0.5F, 2}},
                     {HEAD, {1.6F, 1.2F, 1.4F}}, {SHOULDER, {2.5F, 2.1F, 2.3F}},
                     {ARM, {1.35F, 2.6F, 2.6F}}, {HAND, {1.6F, 2.4F, 2.2F}},
                     {THIGH, {2.1F, 0.85F, 2.1F}}, {FOOT, {2.2F, 1.3F, 1.5F}}},
     .blocks = {
         {HEAD,    ACCENT, {0.13F, 0.16F, 0.02F},   {0.09F, 0.032F, 0.032F},  1},
         {HEAD,    ACCENT, {0.2F, 0.23F, 0.02F},    {0.028F, 0.1F, 0.028F},   1.2F}}},

    {.name = "beanpole",
     .has_skin = true,
     .colors = {{0.33F, 0.16F, 0.62F}, {0.02F, 0.015F, 0.05F}, {1, 0.7F, 0.1F}},
     .proportions = {{HIPS, {0.7F, 0.85F, 0.7F}}, {NECK, {0.7F, 1.8F, 0.7F}}, {HEAD, {1, 1, 1}},
                     {ARM, {1.35F, 0.7F, 0.7F}}, {HAND, {1.25F, 0.9F, 1}},
                     {THIGH, {0.65F, 1.32F, 0.65F}}, {FOOT, {0.9F, 1, 1.35F}}},
     .blocks = {
         {HEAD,    TRIM,   {0, 0.15F, 0.01F},       {0.15F, 0.01F, 0.16F},    1},
         {HEAD,    ACCENT, {0, 0.175F, 0.01F},      {0.088F, 0.022F, 0.098F}, 0.6F},
         {HEAD,    TRIM,   {0, 0.25F, 0.01F},       {0.084F, 0.1F, 0.094F},   0.55F}}},
};
/* clang-format on */

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("Usage: make-bodies FOLDER\n", stderr);
        return 2;
    }
    for (int i = 0; i < LMB_COUNT_OF(figures); i++) {
        char path[LMB_MAX_PATH];
        snprintf(path, sizeof path, "%s/%s.glb", argv[1], figures[i].name);
        lmb_error error;
        if (!write_figure(&figures[i], path, &error)) {
            fprintf(stderr, "make-bodies: %s\n", error.message);
            return 1;
        }
    }
    return 0;
}
