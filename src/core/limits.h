/* The limits on input. docs/limits.md states each of them. */
#ifndef BM_CORE_LIMITS_H
#define BM_CORE_LIMITS_H

/* On a side of a graph whose edges are listed, so that a node fits int32_t. */
#define BM_MAX_LISTED_NODES 2000000000
/* Nodes cost memory even with no edge, so a header may claim only so many more than the file has
 * bytes. */
#define BM_MAX_FREE_NODES 4000000
#define BM_MAX_DIMENSIONS (1 << 24)

#define BM_MAX_LINE_CELLS (1 << 23)
#define BM_MAX_LABEL_BYTES (1 << 20)
#define BM_MAX_NUMBER_BYTES 2000 /* for the few numbers whose rounding needs every digit */

/* Packed data may unpack to the free bytes, plus its own size times the growth. Deflate can reach
 * 1032 times, and tables of weights about 10. */
#define BM_GZIP_FREE_BYTES (128 << 20)
#define BM_MAX_GZIP_GROWTH 400
#define BM_WORKBOOK_FREE_BYTES (64 << 20)
#define BM_MAX_WORKBOOK_GROWTH 200
#define BM_MAX_WORKBOOK_BYTES 2147483647

/* Those of Excel. */
#define BM_MAX_SHEET_ROWS (1 << 20)
#define BM_MAX_SHEET_COLUMNS (1 << 14)
/* expat keeps open elements and a whole tag in memory that the memory limit does not see. */
#define BM_MAX_XML_DEPTH 100
#define BM_MAX_XML_TAG_MEGABYTES 4

#define BM_MAX_RULE_MEGABYTES 64 /* which keeps counts of terms and columns within 32 bits */
#define BM_MAX_RULE_LINES 1000000
#define BM_MAX_RULE_NESTING 200
#define BM_MAX_RULE_SETTINGS 1000
#define BM_VALUE_BITS 512    /* of any value in a rule, with the sign */
#define BM_MAX_INDEX_BITS 62 /* of a rule's rows and columns */

#endif
