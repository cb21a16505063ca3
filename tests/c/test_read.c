/* Files of every format against the graph, or the message, that they must give. */
#include "core/graph.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

/* A graph is written as its column names, then "|name:weights" for each row. An expectation that
 * begins with "!" is a part of the message. */
typedef struct example {
    const char *content;
    const char *expected;
    const char *format;
} example;

static void print_graph(FILE *out, const bimatch_graph *graph) {
    char text[BIMATCH_TEXT_SIZE];
    int64_t columns = graph->nodes[BIMATCH_COLUMNS];
    for (int64_t column = 0; column < columns; column++)
        fprintf(out, "%s%s", column ? " " : "",
                bm_graph_label(graph, BIMATCH_COLUMNS, column, text));
    for (int64_t row = 0; row < graph->nodes[BIMATCH_ROWS]; row++) {
        fprintf(out, "|%s:", bm_graph_label(graph, BIMATCH_ROWS, row, text));
        for (int64_t column = 0; column < columns; column++) {
            const void *weight = bm_graph_find(graph, row, column);
            fprintf(out, "%s%s", column ? " " : "",
                    weight ? bm_number_text(bm_load_number(graph->type, weight), text) : "-");
        }
    }
}

static bimatch_status read_bytes(const void *bytes, size_t size, const char *format,
                                 bimatch_graph **graph, bimatch_error *error) {
    char path[] = "read-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, bytes, size), size);
    close(file);
    bimatch_options *options = bimatch_options_new();
    assert_int_equal(bimatch_options_set(options, "format", format ? format : "auto", NULL),
                     BIMATCH_OK);
    bimatch_status status = bimatch_graph_read(path, options, graph, error);
    bimatch_options_free(options);
    unlink(path);
    assert_true((status == BIMATCH_OK) == (*graph != NULL));
    return status;
}

static bool gives(const void *bytes, size_t size, const char *format, const char *expected) {
    bimatch_graph *graph = NULL;
    bimatch_error error;
    char found[1024] = "";
    FILE *out = fmemopen(found, sizeof found, "w");
    if (read_bytes(bytes, size, format, &graph, &error) == BIMATCH_OK)
        print_graph(out, graph);
    else
        fprintf(out, "!%s", error.message);
    fclose(out);
    bimatch_graph_free(graph);
    bool same = *expected == '!' ? *found == '!' && strstr(found, expected + 1)
                                 : strcmp(found, expected) == 0;
    if (!same)
        print_error("%.*s\nexpected %s\n   found %s\n\n", (int)size, (const char *)bytes, expected,
                    found);
    return same;
}

#define MTX "%%MatrixMarket matrix "
#define LABELLED "x y|a:1 2|b:3 4"

static const example MATRICES[] = {
    {"1,2\n3,4\n", "0 1|0:1 2|1:3 4", NULL},
    {" 1  2\r3\t4", "0 1|0:1 2|1:3 4", NULL},
    {"# saved by NumPy\n1e0 2.\n\n.5 -.03\n", "0 1|0:1 2|1:0.5 -0.03", NULL},
    {"7\n", "0|0:7", NULL},
    {"7\n8\n9\n", "0|0:7|1:8|2:9", NULL},
    {",7,\n,,\n2,,\n", "0 1 2|0:- 7 -|1:- - -|2:2 - -", NULL},
    {"-,7,NA\ninf,n/a,-\n2,-,-\n", "0 1 2|0:- 7 -|1:- - -|2:2 - -", NULL},
    {"4,1,3\n2,0,5\n3,2,2\n", "0 1 2|0:4 1 3|1:2 0 5|2:3 2 2", NULL},
    {"9223372036854775807,inf\n-9223372036854775808,1\n",
     "0 1|0:9223372036854775807 -|1:-9223372036854775808 1", NULL},
    {"100000000000000000000,0.5\n", "0 1|0:1e+20 0.5", NULL},
    {"1,5;2\n3;4,25\n", "0 1|0:1.5 2|1:3 4.25", NULL},
    {",x,y\na,1,2\nb,3,4\n", LABELLED, NULL},
    {"\xEF\xBB\xBFwho\tx\ty\r\na\t1\t2\r\nb\t3\t4\r\n", LABELLED, NULL},
    {"x y\na 1 2\nb 3 4\n", LABELLED, NULL},
    {"Costs, in May\n\nwho;x;y;\n;;;\na; 1 ;\"2\";\nb;3;4;\n", LABELLED, NULL},
    {"sep=|\n||x|y\n|a|1|2\n|b|3|4\n", LABELLED, NULL},
    {",\"x,\"\"1\"\"\",\xE9\n\"a\nb\",1,2\n", "x,\"1\" \xC3\xA9|a\nb:1 2", NULL},
    {"who,1,2\n1.0,0.5,0\n2.0,0,1\n", "1 2|1.0:0.5 0|2.0:0 1", NULL},
    {",0,1\n0,5,6\n1,7,8\n", "0 1|0:5 6|1:7 8", NULL},
    {"x,y\n1.5,2\n3,4\n", "x y|0:1.5 2|1:3 4", NULL},
    {"a,1.5,2\nb,3,4\n", "0 1|a:1.5 2|b:3 4", NULL},
    {"a,1,2\nb,2,1\n", "!:1: the first row can be labels or weights", NULL},
    {"a,1,2\nb,2,1\n", "0 1|a:1 2|b:2 1", "matrix-row-labels"},
    {"a,1,2\nb,2,1\n", "1 2|b:2 1", "matrix-labelled"},
    {"0,1,2,3\n5,5,5,5\n5,5,5,5\n5,5,5,5\n5,5,5,5\n", "!:1: the first row can be", NULL},
    {",x,y\na,1,2\nTotal,1,2\n", "!:3: the last row, \"Total\"", NULL},
    {"1,2\n3\n", "!:2: this line has 1 cell", NULL},
    {"1,2\r\n3,4,5\r\n", "!:2: this line has 3 cells", NULL},
    {"1,2\n3,x\n5,6\n", "!:2: the weight \"x\" is not a number (cell 2", NULL},
    {"about 6,6,3\n2,1,4\n1,7,9\n5,0,3\n", "!the corner holds \"about 6\"", "matrix"},
    {"\xC3\xA9,1.5\n\xE9,2\n", "!:2: this line is not UTF-8", NULL},
    {"\xCF\xF0\xE8\xE2,1.5\n", "!:1: this line is not UTF-8", NULL},
    {"name,a,b,c\n", "!:1: there are no weights", NULL},
    {"2\t\t\n1\t2\t5\n", "0 1 2|0:2 - -|1:1 2 5", NULL},
    {"a,,\nb,1.5,2\n", "0 1|a:- -|b:1.5 2", NULL},
    {"1,2\n3,x\n", "!:2: the weight \"x\"", NULL},
    {"1,2,3\n4,x,6\n", "!:2: the weight \"x\"", NULL},
    {"1O,2\n3,4\n", "!:1: the weight \"1O\"", NULL},
    {"5%,2%\n3%,4%\n", "0 1|0:0.05 0.02|1:0.03 0.04", NULL},
    {"($1,200.5);$ 3\n1,234;1 000\n", "0 1|0:-1200.5 3|1:1234 1000", NULL},
    {"1,234,567;2,345,678\n3;4,000,000\n", "0 1|0:1234567 2345678|1:3 4000000", NULL},
    {"1,2\n3,NaN\n", "!:2: the weight \"NaN\" is NaN", NULL},
    {"1,1e999\n", "!too large for a double", NULL},
    {"1,2\n3,9223372036854775808\n", "!:2: the integer 9223372036854775808 does not fit", NULL},
    {"1,234;5\n6;7\n", "!:1: the mark in 1,234", NULL},
    {"1,5;2\n3.5;4\n", "!:2: 3.5 has a point", NULL},
    {",x,y\na,1,2\na,3,4\n", "!:3: the row label \"a\" was already used on line 2", NULL},
    {"1,2\n\"3,4\n", "!:2: a quote is never closed", NULL},
    {" \n\n", "!the file is empty", NULL},
    {"PK\3\4", "!zip archive", NULL},
    {"1", "!\"xml\" is not a format", "xml"},
};

static const example EDGE_LISTS[] = {
    {"a,x,1\na,y,2\nb,x,3\nb,y,4\n", LABELLED, NULL},
    {"who what hours\na x 1\na y 2\nb x 3\nb y 4\n", LABELLED, NULL},
    {"note,weight,target,source\n,1,x,a\n,2,y,a\nhm,3,x,b\n,4,y,b\n", LABELLED, NULL},
    {"row,column,weight\n7,0,1\n3,5,2\n", "0 5|7:1 -|3:- 2", NULL},
    {"1a,1b,5\n1a,2b,6\n", "1b 2b|1a:5 6", NULL},
    {"a,x,inf\nb,x,2\nb,y,\n", "x y|a:- -|b:2 -", NULL},
    {"a,x\na,y\nb,y\n", "x y|a:1 1|b:- 1", NULL},
    {"1,1,.5\n1,2,2\n2,1,3\n2,2,4\n", "1 2|1:0.5 2|2:3 4", NULL},
    {"1,1,5\n1,2,6\n2,1,7\n", "!:1: three columns of numbers", NULL},
    {"1,1,5\n1,2,6\n2,1,7\n", "1 2|1:5 6|2:7 -", "edges"},
    {"1,1,5\n1,2,6\n2,1,7\n", "0 1 2|0:1 1 5|1:1 2 6|2:2 1 7", "matrix"},
    {"a,x,one\na,y,2\n", "!:1: the weight \"one\"", NULL},
    {"a,x,1\nb,x,2\na,x,inf\n", "!:3: row a, column x was already given on line 1", NULL},
    {"a,x,1\n,y,2\n", "!:2: a row has no label", NULL},
    {"a,x,1,2\nb,y,3,4\n", "!:1: an edge list has", NULL},
};

static const example OTHER_TEXTS[] = {
    {MTX "COORDINATE Real General\n%c\n\n2 3 2\n2 3 -.03\n%c\n\n1 1 0\n",
     "1 2 3|1:0 - -|2:- - -0.03", NULL},
    {MTX "coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", "1 2|1:1 1|2:1 -", NULL},
    {MTX "coordinate integer skew-symmetric\n2 2 1\n2 1 5\n", "1 2|1:- -5|2:5 -", NULL},
    {MTX "array real general\n2 3\n1\n2\n3\n4\n5\n6D+1\n", "1 2 3|1:1 3 5|2:2 4 60", NULL},
    {MTX "array integer symmetric\n2 2\n1\n2\n3\n", "1 2|1:1 2|2:2 3", NULL},
    {MTX "array real skew-symmetric\n3 3\n1\n2\n3\n", "1 2 3|1:0 -1 -2|2:1 0 -3|3:2 3 0", NULL},
    {MTX "array real general\n0 2\n", "1 2", NULL},
    {MTX "coordinate complex general\n1 1 0\n", "!:1: complex numbers have no order", NULL},
    {MTX "coordinate real general\n2 2 1000000000000\n1 1 1\n", "!:3: the file ends after 1 of",
     NULL},
    {MTX "coordinate real general\n2000000000 2 0\n", "!:2: 2000000000 nodes are too many", NULL},
    {MTX "coordinate real general\n2 2 1\n3 1 1\n", "!:3: the row is \"3\"", NULL},
    {MTX "coordinate real general\n2 2 1\n1 1\n", "!:3: the weight is missing", NULL},
    {MTX "coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "!:4: there are more entries", NULL},
    {MTX "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "!:4: row 1, column 2 was", NULL},
    {MTX "coordinate integer general\n1 1 1\n1 1 1.5\n", "!:3: the banner promises", NULL},
    {"c\np asn 5 2\nn 4\nc x\nn\t2\na 2\t5 -7\nc\na 4 1 0\n", "1 3 5|2:- - -7|4:0 - -", NULL},
    {"p asn 3 1\nn 1\na 2 3 1\n", "!:3: the arc leaves node 2", NULL},
    {"p asn 3 2\nn 1\na 1 3 1\n", "!:3: the file ends after 1 of its 2 arcs", NULL},
    {"c\np min 3 2\n", "!:2: a DIMACS assignment problem begins", NULL},
    {" 2\n 1 2 3\n 4\n", "1 2|1:1 2|2:3 4", NULL},
    {"2\n1 2 5\n2 1 6\n", "1 2|1:- 5|2:6 -", NULL},
    {"3\n1 1 5\n2 2 6\n3 3 7\n", "!--format orlib-dense", NULL},
    {"3\n1 1 5\n2 2 6\n3 3 7\n", "1 2 3|1:5 - -|2:- 6 -|3:- - 7", "orlib-sparse"},
    {"3\n1 1 5\n2 2 6\n3 3 7\n", "1 2 3|1:1 1 5|2:2 2 6|3:3 3 7", "orlib-dense"},
    {"1000000\n1 2 3 4\n", "!:2: the file ends after 4 of", NULL},
    {"2\n1 2 5\n2 3 6\n", "!:3: the column is \"3\"", NULL},
};

/* Each example, and then each of its beginnings, which may fail but must do so cleanly. */
static void check_examples(const example *examples, size_t count) {
    size_t wrong = 0;
    for (const example *one = examples; one < examples + count; one++) {
        size_t size = strlen(one->content);
        wrong += !gives(one->content, size, one->format, one->expected);
        while (size-- > 0) {
            bimatch_graph *graph = NULL;
            bimatch_error error;
            if (read_bytes(one->content, size, one->format, &graph, &error) != BIMATCH_OK)
                assert_true(error.message[0] != '\0');
            bimatch_graph_free(graph);
        }
    }
    assert_int_equal(wrong, 0);
}

static void text_formats(void **state) {
    (void)state;
    check_examples(MATRICES, BM_LENGTH(MATRICES));
    check_examples(EDGE_LISTS, BM_LENGTH(EDGE_LISTS));
    check_examples(OTHER_TEXTS, BM_LENGTH(OTHER_TEXTS));
}

static void infinities_are_noted(void **state) {
    (void)state;
    static const char TEXT[] = "1,inf\n-inf,inf\n";
    bimatch_graph *graph = NULL;
    assert_int_equal(read_bytes(TEXT, sizeof TEXT - 1, NULL, &graph, NULL), BIMATCH_OK);
    bm_cell positive = graph->positive_infinity;
    bm_cell negative = graph->negative_infinity;
    assert_true(positive.exists && positive.row == 0 && positive.column == 1);
    assert_true(negative.exists && negative.row == 1 && negative.column == 0);
    assert_string_equal(graph->description,
                        "matrix with no labels, separated by commas, 2 x 2, integer weights");
    bimatch_graph_free(graph);
}

static void utf16_and_binary(void **state) {
    (void)state;
    static const char LITTLE[] = {'\xFF', '\xFE', '1', 0, ',', 0, '2', 0};
    static const char BIG[] = {0, '1', 0, ',', 0, '2'};
    assert_true(gives(LITTLE, sizeof LITTLE, NULL, "0 1|0:1 2"));
    assert_true(gives(BIG, sizeof BIG, NULL, "0 1|0:1 2"));
    assert_true(gives(LITTLE, sizeof LITTLE - 1, NULL, "!nor UTF-16LE"));
    assert_true(gives("1,2\n3\0", 6, NULL, "!:2: a zero byte"));
}

static size_t gzip_into(unsigned char *packed, const char *text) {
    z_stream stream = {.next_in = (Bytef *)text, .avail_in = (uInt)strlen(text), .avail_out = 100};
    stream.next_out = packed;
    assert_int_equal(deflateInit2(&stream, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    return stream.total_out;
}

static void gzip_whole_joined_and_cut(void **state) {
    (void)state;
    unsigned char packed[200];
    size_t first = gzip_into(packed, "1,2\n");
    size_t size = first + gzip_into(packed + first, "3,4\n");
    assert_true(gives(packed, size, NULL, "0 1|0:1 2|1:3 4"));
    for (size_t cut = 2; cut < size; cut++)
        assert_true(gives(packed, cut, NULL, cut == first ? "0 1|0:1 2" : "!cut short"));
    packed[size - 6] ^= 1;
    assert_true(gives(packed, size, NULL, "!damaged"));
}

/* A header of 128 bytes. */
static void write_npy_header(char *file, const char *type, const char *order, const char *shape) {
    char fields[100];
    snprintf(fields, sizeof fields, "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }", type,
             order, shape);
    snprintf(file, 129, "\x93NUMPY\1%c%c%c%-117s\n", 0, 118, 0, fields);
}

static void npy_types(void **state) {
    (void)state;
    static const struct {
        const char *type, *order, *shape, *cells;
        size_t size;
        const char *expected;
    } ARRAYS[] = {
        {"|i1", "False", "2, 2", "\1\2\3\xFF", 4, "0 1|0:1 2|1:3 -1"},
        {"|u1", "True", "2, 2", "\1\2\3\xFF", 4, "0 1|0:1 3|1:2 255"},
        {"|b1", "False", "1, 2", "\1\0", 2, "0 1|0:1 0"},
        {">i2", "False", "1L, 2L", "\1\0\xFF\xFE", 4, "0 1|0:256 -2"},
        {"<u4", "False", "1, 1", "\xFF\xFF\xFF\xFF", 4, "0|0:4294967295"},
        {"<f2", "False", "1, 2", "\0\xBE\1\0", 4, "0 1|0:-1.5 5.9604644775390625e-08"},
        {">f4", "False", "1, 1", "\x3F\xC0\0\0", 4, "0|0:1.5"},
        {">f8", "False", "1, 1", "\x3F\xF8\0\0\0\0\0\0", 8, "0|0:1.5"},
        {"<f8", "False", "0, 2", "", 0, "0 1"},
        {"<u8", "False", "1, 1", "\0\0\0\0\0\0\0\x80", 8, "!does not fit"},
        {"<f2", "True", "2, 2", "\0\0\1\x7C\0\0\0\0", 8, "!row 1, column 0 is NaN"},
        {"<c8", "False", "1, 1", "12345678", 8, "!complex"},
        {"|u1", "False", "2,", "12", 2, "!1-dimensional"},
        {"<f8", "False", "1000000, 1000000", "12", 2, "!too few"},
    };
    for (size_t at = 0; at < BM_LENGTH(ARRAYS); at++) {
        char file[160];
        write_npy_header(file, ARRAYS[at].type, ARRAYS[at].order, ARRAYS[at].shape);
        memcpy(file + 128, ARRAYS[at].cells, ARRAYS[at].size);
        assert_true(gives(file, 128 + ARRAYS[at].size, NULL, ARRAYS[at].expected));
        for (size_t cut = 0; cut < 128 + ARRAYS[at].size; cut++)
            assert_true(gives(file, cut, "npy", "!"));
    }
}

static void a_large_npy_is_borrowed(void **state) {
    (void)state;
    static int32_t file[32 + 600 * 600];
    write_npy_header((char *)file, "=i4", "False", "600, 600");
    file[BM_LENGTH(file) - 1] = 42;
    bimatch_graph *graph = NULL;
    assert_int_equal(read_bytes(file, sizeof file, NULL, &graph, NULL), BIMATCH_OK);
    assert_in_range(graph->pool.bytes, 0, 4096);
    assert_int_equal(bm_load_integer(graph->type, bm_graph_find(graph, 599, 599)), 42);
    bimatch_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_formats),     cmocka_unit_test(infinities_are_noted),
        cmocka_unit_test(utf16_and_binary), cmocka_unit_test(gzip_whole_joined_and_cut),
        cmocka_unit_test(npy_types),        cmocka_unit_test(a_large_npy_is_borrowed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
