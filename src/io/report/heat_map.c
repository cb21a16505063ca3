/* The bins as an SVG picture: one hue, darker for better, and the pairs marked by shape.
 *
 * Shades go by rank among the different values, so one outlier does not wash out the rest. */
#include "io/report/bins.h"
#include "io/report/report.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const SHADES[] = {"#dbe9f6", "#b5d3ea", "#8dbcdf",
                                     "#5b9bd0", "#2468ab", "#0a3d7c"};

enum {
    SHADE_COUNT = BM_LENGTH(SHADES),
    FIRST_DARK_SHADE = 4,
    MOST_WIDTH = 800,
    MOST_HEIGHT = 720,
    LETTER = 7,
    LINE = 14,
    MOST_LETTERS = 22,
    DIGITS = 3
};

/* Arrays of two are indexed by bimatch_side: heights, then widths. */
typedef struct map {
    bm_output *output;
    const bimatch_result *result;
    const bimatch_graph *graph;
    bm_bins bins;
    bool is_binned;
    int cell[2];
    bool has_gaps;      /* some bin has no edge */
    int64_t most_pairs; /* in a bin */
    int classes;
    double low[SHADE_COUNT]; /* the values in each class, ascending */
    double high[SHADE_COUNT];
} map;

static int ascending(const void *first, const void *second) {
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

static bool choose_classes(map *picture) {
    int cells = picture->bins.count[BIMATCH_ROWS] * picture->bins.count[BIMATCH_COLUMNS];
    double *values = BM_NEW(picture->output->run, &picture->output->pool, double, cells);
    if (!values)
        return false;
    size_t count = 0;
    for (const bm_bin *bin = picture->bins.cells; bin < picture->bins.cells + cells; bin++) {
        picture->most_pairs = BM_MAX(picture->most_pairs, bin->pairs);
        if (bin->edges > 0)
            values[count++] = bin->mean;
    }
    picture->has_gaps = count < (size_t)cells;
    qsort(values, count, sizeof *values, ascending);
    size_t different = 0;
    for (size_t at = 0; at < count; at++)
        /* Means that differ only by rounding are one value. */
        if (different == 0 || values[at] - values[different - 1] > 1e-12 * fabs(values[at]))
            values[different++] = values[at];
    size_t classes = BM_MIN(different, SHADE_COUNT);
    for (size_t at = 0; at < classes; at++) {
        picture->low[at] = values[at * different / classes];
        picture->high[at] = values[(at + 1) * different / classes - 1];
    }
    picture->classes = (int)classes;
    return true;
}

static int shade_of(const map *picture, double value) {
    int rank = 0;
    while (rank + 1 < picture->classes && value >= picture->low[rank + 1])
        rank++;
    if (picture->result->problem.sign < 0)
        rank = picture->classes - 1 - rank;
    return picture->classes > 1 ? rank * (SHADE_COUNT - 1) / (picture->classes - 1) : 1;
}

static const char *value_text(const map *picture, double value, char text[BIMATCH_TEXT_SIZE]) {
    bool is_whole = !picture->is_binned && value == trunc(value) && fabs(value) < 1e9;
    return bm_rounded_text(is_whole ? bm_integer((int64_t)value) : bm_real(value), DIGITS, text);
}

/* A frame in black and amber shows on any shade, and leaves room for the weight. */
static void put_frame(const map *picture, int x, int y) {
    for (int inset = 3; inset > 0; inset -= 2)
        bm_put_format(picture->output,
                      "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" "
                      "stroke=\"%s\" stroke-width=\"3\"/>",
                      x + inset, y + inset, picture->cell[BIMATCH_COLUMNS] - 1 - 2 * inset,
                      picture->cell[BIMATCH_ROWS] - 1 - 2 * inset, inset > 1 ? "#ffb000" : "#000");
}

static void put_dot(const map *picture, const bm_bin *bin, int x, int y) {
    int room = BM_MIN(BM_MIN(picture->cell[BIMATCH_ROWS], picture->cell[BIMATCH_COLUMNS]), 16);
    double share = sqrt((double)bin->pairs / (double)picture->most_pairs);
    bm_put_format(picture->output,
                  "<circle class=\"dot\" cx=\"%de-1\" cy=\"%de-1\" r=\"%lde-1\" fill=\"#ffb000\" "
                  "stroke=\"#000\"/>",
                  10 * x + 5 * (picture->cell[BIMATCH_COLUMNS] - 1),
                  10 * y + 5 * (picture->cell[BIMATCH_ROWS] - 1),
                  lround(fmax(15, 4.2 * room * share)));
}

static bool shows_weights(const map *picture) {
    return !picture->is_binned && picture->cell[BIMATCH_ROWS] >= 22 &&
           picture->cell[BIMATCH_COLUMNS] >= 36;
}

static void put_cell(const map *picture, const bm_bin *bin, int x, int y) {
    const int *cell = picture->cell;
    int shade = shade_of(picture, bin->mean);
    bm_put_format(picture->output,
                  "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>", x, y,
                  cell[BIMATCH_COLUMNS] - 1, cell[BIMATCH_ROWS] - 1, SHADES[shade]);
    if (bin->pairs > 0 && shows_weights(picture))
        put_frame(picture, x, y);
    else if (bin->pairs > 0)
        put_dot(picture, bin, x, y);
    char text[BIMATCH_TEXT_SIZE];
    if (shows_weights(picture) &&
        (int)strlen(value_text(picture, bin->mean, text)) * LETTER < cell[BIMATCH_COLUMNS])
        bm_put_format(picture->output,
                      "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\"%s%s>%s</text>",
                      x + cell[BIMATCH_COLUMNS] / 2, y + cell[BIMATCH_ROWS] / 2 + 4,
                      shade >= FIRST_DARK_SHADE ? " fill=\"#fff\"" : "",
                      bin->pairs > 0 ? " font-weight=\"bold\"" : "", text);
    bm_put(picture->output, "\n");
}

static int name_room(const map *picture, bimatch_side side) {
    if (side == BIMATCH_ROWS && picture->bins.row_place)
        return 0;
    return LETTER * BM_MIN(bm_report_name_width(picture->graph, side), MOST_LETTERS + 1) + LETTER;
}

static bool names_are_upright(const map *picture) {
    return name_room(picture, BIMATCH_COLUMNS) - LETTER / 2 <= picture->cell[BIMATCH_COLUMNS];
}

/* A bin is named after its first node, and names that would collide are skipped. */
static void put_names(const map *picture, bimatch_side side) {
    int size = picture->cell[side];
    for (int at = 0; at < picture->bins.count[side]; at += (LINE - 3) / size + 1) {
        int middle = at * size + size / 2;
        if (side == BIMATCH_ROWS)
            bm_put_format(picture->output, "<text x=\"-6\" y=\"%d\" text-anchor=\"end\">",
                          middle + 4);
        else if (names_are_upright(picture))
            bm_put_format(picture->output, "<text x=\"%d\" y=\"-6\" text-anchor=\"middle\">",
                          middle);
        else
            bm_put_format(picture->output, "<text transform=\"translate(%d -6) rotate(-%d)\">",
                          middle + 3, size >= 2 * LINE ? 50 : 90);
        bm_report_name(picture->output, picture->graph, side, at * picture->bins.span[side],
                       MOST_LETTERS);
        bm_put(picture->output, "</text>\n");
    }
}

static void put_picture(const map *picture) {
    const int *count = picture->bins.count;
    const int *cell = picture->cell;
    int left = name_room(picture, BIMATCH_ROWS) + LETTER;
    int top = LETTER + (names_are_upright(picture) ? LINE : name_room(picture, BIMATCH_COLUMNS));
    int width = left + count[BIMATCH_COLUMNS] * cell[BIMATCH_COLUMNS] + top / 2;
    int height = top + count[BIMATCH_ROWS] * cell[BIMATCH_ROWS] + LETTER;
    bm_put_format(picture->output,
                  "<svg role=\"img\" aria-label=\"Heat map of the weights\" width=\"%d\" "
                  "height=\"%d\" viewBox=\"%d %d %d %d\">\n"
                  "<rect x=\"-1\" y=\"-1\" width=\"%d\" height=\"%d\" fill=\"none\" "
                  "stroke=\"#999\"/>\n",
                  width, height, -left, -top, width, height,
                  count[BIMATCH_COLUMNS] * cell[BIMATCH_COLUMNS] + 1,
                  count[BIMATCH_ROWS] * cell[BIMATCH_ROWS] + 1);
    if (!picture->bins.row_place)
        put_names(picture, BIMATCH_ROWS);
    put_names(picture, BIMATCH_COLUMNS);
    const bm_bin *bin = picture->bins.cells;
    for (int y = 0; y < count[BIMATCH_ROWS]; y++)
        for (int x = 0; x < count[BIMATCH_COLUMNS]; x++, bin++)
            if (bin->edges > 0)
                put_cell(picture, bin, x * cell[BIMATCH_COLUMNS], y * cell[BIMATCH_ROWS]);
    bm_put(picture->output, "</svg>\n");
}

static void put_caption(const map *picture) {
    const bm_bins *bins = &picture->bins;
    bm_output *output = picture->output;
    bm_put(output, "<figcaption class=\"note\">Darker is better. ");
    if (picture->is_binned)
        bm_put_format(
            output,
            "Each cell spans up to %" PRId64 " row%s and %" PRId64
            " column%s, and shows %s mean weight. Dots mark %sthe chosen pairs, larger for more.",
            bins->span[BIMATCH_ROWS], bins->span[BIMATCH_ROWS] == 1 ? "" : "s",
            bins->span[BIMATCH_COLUMNS], bins->span[BIMATCH_COLUMNS] == 1 ? "" : "s",
            bins->weights_sampled ? "a sample's" : "their",
            bins->pairs_sampled ? "a sample of " : "");
    else
        bm_put_format(output, "%s mark the chosen pairs.",
                      shows_weights(picture) ? "Frames" : "Dots");
    if (bins->row_place)
        bm_put(output, " Rows are sorted by the first column they got, with any left out last.");
    bm_put(output, "</figcaption>\n");
}

static void put_key(const map *picture) {
    bm_output *output = picture->output;
    bm_put(output, "<div class=\"key\">");
    for (int at = 0; at < picture->classes; at++) {
        char texts[2][BIMATCH_TEXT_SIZE];
        const char *low = value_text(picture, picture->low[at], texts[0]);
        const char *high = value_text(picture, picture->high[at], texts[1]);
        bool is_range = strcmp(low, high) != 0;
        bm_put_format(output, "<span><i style=\"background:%s\"></i>%s%s%s</span>",
                      SHADES[shade_of(picture, picture->low[at])], low, is_range ? " to " : "",
                      is_range ? high : "");
    }
    if (picture->has_gaps)
        bm_put_format(output, "<span><i></i>%s</span>",
                      picture->bins.weights_sampled ? "no edge in the sample" : "not allowed");
    bm_put(output, "</div>\n");
}

void bm_report_heat_map(bm_output *output, const bimatch_result *result) {
    map picture = {.output = output, .result = result, .graph = result->problem.graph};
    const bm_bins *bins = &picture.bins;
    if (picture.graph->nodes[BIMATCH_ROWS] == 0 || picture.graph->nodes[BIMATCH_COLUMNS] == 0 ||
        !bm_gather_bins(output->run, &output->pool, result, &picture.bins) ||
        !choose_classes(&picture))
        return;
    picture.is_binned = bins->span[BIMATCH_ROWS] > 1 || bins->span[BIMATCH_COLUMNS] > 1;
    picture.cell[BIMATCH_ROWS] = BM_MIN(MOST_HEIGHT / bins->count[BIMATCH_ROWS], 32);
    picture.cell[BIMATCH_COLUMNS] = BM_MIN(MOST_WIDTH / bins->count[BIMATCH_COLUMNS], 64);
    if (!picture.is_binned) /* so that every row has its name */
        picture.cell[BIMATCH_ROWS] = BM_MAX(picture.cell[BIMATCH_ROWS], LINE);
    bm_put(output, "<h2>Weights and chosen pairs</h2>\n<figure>\n");
    put_caption(&picture);
    put_key(&picture);
    put_picture(&picture);
    bm_put(output, "</figure>\n");
}
