#include "io/reading/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void bm_reader_close(bm_reader *reader) {
    if (reader->sheet_flag && reader->run->status == BIMATCH_BAD_INPUT)
        bm_explain(reader->run, "; --%s chooses another sheet", reader->sheet_flag);
    bm_input_close(&reader->input);
    bm_pool_release(reader->run, &reader->scratch);
}

void bm_describe(bm_reader *reader, const char *format, ...) {
    size_t used = strlen(reader->description);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reader->description + used, sizeof reader->description - used, format,
                    arguments);
    va_end(arguments);
}

bool bm_keep_description(bm_reader *reader) {
    bimatch_graph *graph = reader->graph;
    if (reader->input.encoding)
        bm_describe(reader, ", %s", reader->input.encoding);
    if (reader->input.gzipped)
        bm_describe(reader, ", gzip");
    const char *before = graph->description ? graph->description : "";
    size_t size = strlen(before) + sizeof "; " + strlen(reader->description);
    char *kept = bm_alloc(reader->run, &graph->pool, size, 1);
    if (!kept)
        return false;
    (void)snprintf(kept, size, "%s%s%s", before, *before ? "; " : "", reader->description);
    graph->description = kept;
    return true;
}

bool bm_next_filled_line(bm_reader *reader, bm_text *rest, bm_text *line) {
    while (bm_next_line(rest, line) && bm_poll(reader->run, 1 + line->end - line->start)) {
        *line = bm_text_trimmed(*line);
        if (line->start < line->end)
            return true;
    }
    return false;
}

bool bm_take_integer(bm_reader *reader, bm_text *line, const char *what, int64_t least,
                     int64_t most, int64_t *integer) {
    bm_text word;
    if (!bm_next_word(line, &word))
        return bm_input_fail(&reader->input, word.start, "the %s is missing", what);
    bm_value value = bm_scan_value(&reader->scanner, word);
    if (value.kind != BM_VALUE_INTEGER || value.as.integer < least || value.as.integer > most)
        return bm_input_fail(&reader->input, word.start,
                             "the %s is \"%s\", not a whole number from %" PRId64 " to %" PRId64,
                             what, bm_excerpt_of(word).text, least, most);
    *integer = value.as.integer;
    return true;
}

bool bm_expect_line_end(bm_reader *reader, bm_text line) {
    bm_text word;
    return !bm_next_word(&line, &word) ||
           bm_input_fail(&reader->input, word.start, "\"%s\" stands where the line should end",
                         bm_excerpt_of(word).text);
}

bool bm_check_node_count(bm_reader *reader, const char *place, int64_t nodes) {
    int64_t bytes = (int64_t)bm_text_size(reader->input.text);
    int64_t most = BM_MIN(BM_MAX_FREE_NODES + bytes, BM_MAX_LISTED_NODES);
    return nodes <= most || bm_input_fail(&reader->input, place,
                                          "%" PRId64 " nodes are too many: a file of %" PRId64
                                          " bytes may have %" PRId64,
                                          nodes, bytes, most);
}

bool bm_set_sides(bm_reader *reader, const char *place, int64_t rows, int64_t columns,
                  int64_t first_number) {
    bimatch_graph *graph = reader->graph;
    graph->nodes[BIMATCH_ROWS] = rows;
    graph->nodes[BIMATCH_COLUMNS] = columns;
    graph->names[BIMATCH_ROWS].first_number = first_number;
    graph->names[BIMATCH_COLUMNS].first_number = first_number;
    return bm_check_node_count(reader, place, BM_MAX(rows, columns));
}
