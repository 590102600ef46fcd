#include "sheet.h"

#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "film.h"
#include "output/canvas.h"
#include "output/output.h"
#include "render/heap.h"
#include "render/offscreen.h"

#include <stdio.h>
#include <string.h>

enum {
    STRIP_MOMENTS = 8,   /* by default, for each of several clips */
    SINGLE_MOMENTS = 18, /* for a clip that has the sheet to itself */
    SINGLE_COLUMNS = 6,
    MOST_COLUMNS = 12,
    CELL_WIDTH = 240,
    CELL_HEIGHT = 270,
    LEAST_CELL_WIDTH = 32,
    GAP = 2,
    TITLE_HEIGHT = 2 * LMB_CAPTION_HEIGHT + 6,
    PAPER_GREY = 24,
    TITLE_GREY = 235,
    TIME_GREY = 190
};

/* Each clip has a block: a title over a grid of cells. Blocks run down the sheet, in as many stacks
 * as keep it from being far taller than wide. */
typedef struct layout {
    int cell_width, cell_height;
    int moment_count, columns;
    int block_width, block_height;
    int blocks_per_stack;
    int64_t width, height;
} layout;

static int divide_up(int count, int size) {
    return (count + size - 1) / size;
}

static layout lay_out_cells(const cli_sheet *sheet, int cell_width, int cell_height) {
    const bool is_single = sheet->clip_count == 1;
    layout self = {cell_width, cell_height, .moment_count = sheet->moment_count};
    if (self.moment_count == 0) {
        self.moment_count = is_single ? SINGLE_MOMENTS : STRIP_MOMENTS;
    }
    const bool is_short = is_single && self.moment_count <= SINGLE_COLUMNS * SINGLE_COLUMNS;
    const int rows = divide_up(self.moment_count, is_short ? SINGLE_COLUMNS : MOST_COLUMNS);
    self.columns = divide_up(self.moment_count, rows);
    self.block_width = self.columns * (cell_width + GAP) + GAP;
    self.block_height = rows * (cell_height + GAP) + TITLE_HEIGHT;

    const float tallness =
        (float)sheet->clip_count * (float)self.block_height / (float)self.block_width;
    const int stacks = (int)lmb_clamp(roundf(sqrtf(tallness) - 0.1F), 1, (float)sheet->clip_count);
    self.blocks_per_stack = divide_up(sheet->clip_count, stacks);
    self.width = (int64_t)divide_up(sheet->clip_count, self.blocks_per_stack) * self.block_width;
    self.height = (int64_t)self.blocks_per_stack * self.block_height;
    return self;
}

static bool fits(const layout *self) {
    return self->width <= LMB_MAX_PICTURE_SIDE && self->height <= LMB_MAX_PICTURE_SIDE;
}

static layout lay_out(const cli_sheet *sheet) {
    if (sheet->cell_width > 0) {
        return lay_out_cells(sheet, sheet->cell_width, sheet->cell_height);
    }
    layout self = lay_out_cells(sheet, CELL_WIDTH, CELL_HEIGHT);
    for (int width = CELL_WIDTH - 8; width >= LEAST_CELL_WIDTH && !fits(&self); width -= 8) {
        self = lay_out_cells(sheet, width, width * CELL_HEIGHT / CELL_WIDTH);
    }
    return self;
}

/* ---- Drawing ---- */

typedef struct drawing {
    const cli_sheet *sheet;
    layout layout;
    lmb_canvas canvas;
    lmb_offscreen offscreen;
    uint8_t *cell;        /* the pixels of one */
    const lmb_clip *clip; /* that is being drawn */
} drawing;

static void pose_at(void *context, float seconds, lmb_pose *pose) {
    lmb_pose_sample(pose, ((const drawing *)context)->clip, seconds, LMB_WRAP_CLAMP);
}

static void draw_title(const drawing *self, int left, int top) {
    const lmb_model *model = self->sheet->portrait.model;
    int index = 0;
    while (lmb_model_clip(model, index) != self->clip) {
        index++;
    }
    char title[256];
    snprintf(title, sizeof title, "%d  %s", index, lmb_clip_describe(self->clip).name);
    const lmb_rectangle where = {left + 6, top + 5, self->layout.block_width - 12,
                                 2 * LMB_CAPTION_HEIGHT};
    lmb_canvas_caption(&self->canvas, where, title, TITLE_GREY);
}

static bool draw_cell(const drawing *self, lmb_portrait *portrait, float seconds,
                      lmb_rectangle where, lmb_error *error) {
    const lmb_scene scene = lmb_portrait_scene(portrait, seconds);
    if (!lmb_offscreen_draw(&self->offscreen, &scene, self->cell, error)) {
        return false;
    }
    lmb_canvas_paste(&self->canvas, where, self->cell);
    char time[32];
    snprintf(time, sizeof time, "%.2f s", (double)seconds);
    const lmb_rectangle corner = {where.left + 4, where.top + 3, where.width - 4,
                                  lmb_min_int(LMB_CAPTION_HEIGHT, where.height / 4)};
    lmb_canvas_caption(&self->canvas, corner, time, TIME_GREY);
    return true;
}

static bool draw_block(drawing *self, int index, lmb_error *error) {
    const layout *grid = &self->layout;
    const int left = index / grid->blocks_per_stack * grid->block_width;
    const int top = index % grid->blocks_per_stack * grid->block_height;
    self->clip = self->sheet->clips[index];
    draw_title(self, left, top);

    lmb_portrait_desc desc = self->sheet->portrait;
    desc.seconds = lmb_clip_describe(self->clip).seconds;
    desc.pose_at = pose_at;
    desc.context = self;
    desc.aspect = (float)grid->cell_width / (float)grid->cell_height;
    lmb_portrait *portrait = lmb_portrait_create(&desc, error);
    const int count = desc.seconds > 0 ? grid->moment_count : 1;
    bool drawn = portrait != NULL;
    for (int i = 0; drawn && i < count; i++) {
        const float share = count > 1 ? (float)i / (float)(count - 1) : 0.5F;
        const lmb_rectangle where = {left + GAP + i % grid->columns * (grid->cell_width + GAP),
                                     top + TITLE_HEIGHT +
                                         i / grid->columns * (grid->cell_height + GAP),
                                     grid->cell_width, grid->cell_height};
        drawn = draw_cell(self, portrait, share * desc.seconds, where, error);
    }
    lmb_portrait_destroy(portrait);
    return drawn;
}

static size_t size_of(int width, int height) {
    return 4 * (size_t)width * (size_t)height;
}

static bool draw_sheet(drawing *self, lmb_error *error) {
    const layout *grid = &self->layout;
    const lmb_rectangle all = {0, 0, (int)grid->width, (int)grid->height};
    self->canvas =
        (lmb_canvas){lmb_allocate(NULL, size_of(all.width, all.height)), all.width, all.height};
    self->cell = lmb_allocate(NULL, size_of(grid->cell_width, grid->cell_height));
    if (!self->canvas.rgba || !self->cell) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "%s: not enough memory", self->sheet->path);
    }
    lmb_canvas_fill(&self->canvas, all, PAPER_GREY);
    lmb_keep_freed_memory();
    bool drawn = lmb_offscreen_open(&self->offscreen, grid->cell_width, grid->cell_height, error);
    for (int i = 0; drawn && i < self->sheet->clip_count; i++) {
        drawn = draw_block(self, i, error);
    }
    lmb_offscreen_close(&self->offscreen);
    return drawn;
}

static bool copy_canvas(void *context, int frame, uint8_t *rgba, lmb_error *error) {
    (void)frame, (void)error;
    const lmb_canvas *canvas = context;
    memcpy(rgba, canvas->rgba, size_of(canvas->width, canvas->height));
    return true;
}

/* It is drawn before the film starts, since that would hold Ctrl-C back until its frame is done. */
cli_status cli_write_sheet(const cli_sheet *sheet) {
    drawing self = {sheet, .layout = lay_out(sheet)};
    if (!fits(&self.layout)) {
        return cli_fail(
            "%s: the sheet would be %lldx%lld pixels, and the most is %d a side; choose "
            "a smaller --size, fewer --moments, or some clips with --clip",
            sheet->path, (long long)self.layout.width, (long long)self.layout.height,
            LMB_MAX_PICTURE_SIDE);
    }
    lmb_error error;
    const cli_status status = draw_sheet(&self, &error)
                                  ? cli_shoot_film(&(cli_film){.path = sheet->path,
                                                               .width = self.canvas.width,
                                                               .height = self.canvas.height,
                                                               .draw = copy_canvas,
                                                               .context = &self.canvas})
                                  : cli_report(&error);
    lmb_release(self.cell);
    lmb_release(self.canvas.rgba);
    return status;
}
