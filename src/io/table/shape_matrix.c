/* Whether the first row and the first column of a matrix are labels or weights. */
#include "io/table/shape.h"

typedef enum verdict {
    WEIGHTS,
    LABELS,
    DOUBT
} verdict;

enum {
    CONVINCING_COUNT = 3
};

/* Words that head a column of labels, and are no label themselves. */
static const char CORNER_WORDS[] = "# id no nr name names label labels index row rows worker agent "
                                   "person student paper cost costs score scores weight weights ";

static bool is_corner_word(const bm_table_cell *cell) {
    bm_text text = cell->text;
    size_t size = bm_text_size(text);
    if (!bm_cell_is_text(cell))
        return false;
    return bm_cell_is_among(cell, CORNER_WORDS) || memchr(text.start, '\\', size) ||
           (size > 2 && (memcmp(text.end - 2, "ID", 2) == 0 ||
                         bm_text_is((bm_text){text.end - 3, text.end}, "_id")));
}

/* For numbers beside a corner of text. Labels are distinct whole numbers; unsorted ones that lie
 * among the weights are weights. */
static verdict judge_numbers(bm_strip strip) {
    bm_strip_facts facts = bm_strip_facts_of(strip);
    if (is_corner_word(bm_sample_cell(strip.sample, 0, 0)))
        return LABELS;
    if (!facts.all_whole || facts.repeats || (!facts.ascends && bm_strip_blends_in(strip)))
        return WEIGHTS;
    bool convincing = facts.counts && strip.length >= CONVINCING_COUNT;
    /* A row that counts may well be ranks, unless the weights are of another size. */
    return convincing && (!strip.across || !bm_strip_blends_in(strip)) ? LABELS : DOUBT;
}

/* With numbers along both edges, an empty corner is a missing edge or pandas' header. */
static verdict judge_empty_corner(const bm_sample *sample) {
    bm_strip_facts top = bm_strip_facts_of(bm_top_strip(sample, 1));
    bm_strip_facts left = bm_strip_facts_of(bm_column_strip(sample, 0, 1));
    if (sample->count < 2 || sample->width < 3 || !top.all_whole || !left.all_whole ||
        top.repeats || left.repeats)
        return WEIGHTS;
    if (top.counts && bm_cell_number(bm_sample_cell(sample, 0, 1)) == 0)
        return LABELS;
    if (top.counts && left.counts && top.numbers >= CONVINCING_COUNT &&
        !bm_cell_is_empty(bm_sample_cell(sample, 1, 1)))
        return LABELS;
    return top.ascends || !bm_strip_blends_in(bm_top_strip(sample, 1)) ? DOUBT : WEIGHTS;
}

/* With numbers along both edges, a corner of text is a heading or a spoilt weight. */
static verdict judge_text_corner(const bm_sample *sample) {
    bm_strip top = bm_top_strip(sample, 1);
    bm_strip left = bm_column_strip(sample, 0, 1);
    bool labelled = is_corner_word(bm_sample_cell(sample, 0, 0)) ||
                    (judge_numbers(top) != WEIGHTS && judge_numbers(left) != WEIGHTS);
    return labelled || sample->width < 2 || sample->count < 2 ? LABELS : DOUBT;
}

static bool any_name(const bm_sample *sample, int64_t rows, int64_t columns) {
    for (int64_t row = rows > 1; row < rows; row++)
        for (int64_t column = columns > 1; column < columns; column++)
            if (bm_cell_is_name(bm_sample_cell(sample, row, column)))
                return true;
    return false;
}

static bool settle(bm_reader *reader, const bm_sample *sample, verdict found, const char *what,
                   const char *without, bool *is_labels) {
    *is_labels = found == LABELS;
    return found != DOUBT ||
           bm_input_fail(&reader->input, bm_sample_place(sample),
                         "the first %s can be labels or weights (the corner holds \"%s\"); settle "
                         "it with --format matrix-labelled or --format %s",
                         what, bm_excerpt_of(bm_sample_cell(sample, 0, 0)->text).text, without);
}

/* Below a header of text. */
static verdict judge_left(const bm_sample *sample) {
    bm_strip left = bm_column_strip(sample, 0, 1);
    bm_strip_facts facts = bm_strip_facts_of(left);
    if (bm_cell_is_empty(bm_sample_cell(sample, 0, 0)) || facts.texts > facts.numbers)
        return LABELS;
    if (facts.texts > 0 && !is_corner_word(bm_sample_cell(sample, 0, 0)))
        return DOUBT;
    return sample->width < 2 ? WEIGHTS : judge_numbers(left);
}

/* Beside row labels of text. */
static verdict judge_top(const bm_sample *sample) {
    const bm_table_cell *corner = bm_sample_cell(sample, 0, 0);
    if (bm_cell_is_empty(corner) || is_corner_word(corner))
        return LABELS;
    return any_name(sample, 1, sample->width) && sample->width > 1
               ? DOUBT
               : judge_numbers(bm_top_strip(sample, 1));
}

/* A text cell among numbers is a mistake to report, so labels need a majority. */
static bool judge_labels(bm_reader *reader, const bm_sample *sample, bm_shape *shape) {
    const bm_table_cell *corner = bm_sample_cell(sample, 0, 0);
    bm_strip_facts top = bm_strip_facts_of(bm_top_strip(sample, 1));
    bm_strip_facts left = bm_strip_facts_of(bm_column_strip(sample, 0, 1));
    bool texts_inside =
        bm_strip_facts_of(bm_column_strip(sample, 1, 1)).texts * 2 > sample->count - 1;
    if (bm_cell_is_number(corner) && (top.texts == 0 || top.numbers > 0 || left.texts == 0))
        return true;
    if (top.texts > top.numbers && (!texts_inside || any_name(sample, 1, sample->width))) {
        shape->has_header = true;
        return settle(reader, sample, judge_left(sample), "column", "matrix-column-labels",
                      &shape->has_row_labels);
    }
    if (left.texts > left.numbers && (!texts_inside || any_name(sample, sample->count, 1))) {
        shape->has_row_labels = true;
        return settle(reader, sample, judge_top(sample), "row", "matrix-row-labels",
                      &shape->has_header);
    }
    verdict both = bm_cell_is_name(corner) ? judge_text_corner(sample) : WEIGHTS;
    if (bm_cell_is_empty(corner))
        both = top.texts + left.texts > 0 ? DOUBT : judge_empty_corner(sample);
    bool settled =
        settle(reader, sample, both, "row and column", "matrix-plain", &shape->has_header);
    shape->has_row_labels = shape->has_header && sample->width > 1;
    if (sample->count == 1 && sample->width > 1)
        shape->has_header = false;
    return settled;
}

/* R writes a header one cell shorter than the rows, and so does a blank corner among spaces. */
static bool lacks_corner(const bm_sample *sample) {
    return sample->count > 1 && sample->records[0].count + 1 == sample->records[1].count &&
           sample->records[0].filled + 1 == sample->width + sample->margin &&
           !bm_cell_is_empty(bm_sample_cell(sample, 0, 0));
}

bool bm_judge_matrix(bm_reader *reader, const bm_sample *sample, bm_variant variant,
                     bm_shape *shape) {
    *shape = (bm_shape){
        .has_header = variant == BM_TABLE_LABELLED || variant == BM_TABLE_COLUMN_LABELS,
        .has_row_labels = variant == BM_TABLE_LABELLED || variant == BM_TABLE_ROW_LABELS,
        .lacks_corner = variant == BM_TABLE_LABELLED && lacks_corner(sample),
    };
    if (variant != BM_VARIANT_AUTO && variant != BM_TABLE_MATRIX)
        return true;
    bm_strip_facts top = bm_strip_facts_of(bm_top_strip(sample, 0));
    bool labelled = top.numbers == 0
                        ? top.texts > 0
                        : top.texts == 0 && bm_cell_is_name(bm_sample_cell(sample, 1, 0));
    if (!labelled || !lacks_corner(sample) || is_corner_word(bm_sample_cell(sample, 0, 0)))
        return judge_labels(reader, sample, shape);
    shape->has_header = shape->has_row_labels = shape->lacks_corner = true;
    return true;
}
