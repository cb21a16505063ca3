/* Which columns of a table hold the labels and the coordinates of points. This is judged from the
 * first records. Where two readings are likely, the failure names the option that settles it. */
#ifndef BM_IO_POINTS_LAYOUT_H
#define BM_IO_POINTS_LAYOUT_H

#include "io/table/shape.h"

/* Columns count from the sample's margin. */
typedef struct bm_layout {
    bm_reader *reader;
    const bm_sample *sample; /* of at least one record */
    bool has_header;
    bool lacks_corner; /* the header has no cell above the labels, as R writes it */
    int64_t label;     /* or BM_NO_COLUMN */
    int64_t dimensions;
    int64_t *axes;
} bm_layout;

/* Fills in a layout that has its reader and sample. */
bool bm_judge_layout(bm_layout *layout, bm_variant variant);

/* The first record's cell above a column. */
const bm_table_cell *bm_heading(const bm_layout *layout, int64_t column);

/* Whether a heading is one such as x or latitude. */
bool bm_names_axis(const bm_table_cell *heading);

/* An order that ignores case, and the shortening of latitude and longitude. */
int bm_compare_headings(bm_text one, bm_text other);

#endif
