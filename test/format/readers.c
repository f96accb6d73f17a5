/* What each reader makes of good files, and what it says of bad ones. */
#include "support.h"

#include "format/systems/read.h"

#include <stdlib.h>
#include <string.h>

static bool parse(mz_problem *problem, const char *bytes, bool integer, mz_error *error) {
  char *text = mz_text_decode(bytes, strlen(bytes), error);
  bool parsed = text && mz_problem_parse(problem, text, (mz_read_options){0, integer}, error);
  free(text);
  return parsed;
}

static void read_or_fail(mz_problem *problem, const char *text, bool integer) {
  mz_error error;
  if (!parse(problem, text, integer, &error))
    fail_msg("%s\nline %ld: %s", text, error.line, error.message);
}

static void assert_reads(const char *text, slong variables, const char *rows) {
  mz_problem problem = {0};
  read_or_fail(&problem, text, true);
  assert_system(&problem.system, variables, rows);
  mz_problem_clear(&problem);
}

static void assert_error(const char *text, long line, const char *cause, bool limit) {
  mz_problem problem = {0};
  mz_error error = {0};
  if (parse(&problem, text, false, &error) || error.line != line || error.limit != limit ||
      !strstr(error.message, cause))
    fail_msg("%.200s\nline %ld: %s", text, error.line, error.message);
  mz_problem_clear(&problem);
}

static void assert_refused(const char *text, long line, const char *cause) {
  assert_error(text, line, cause, false);
}

static void assert_note(const char *text, long line, const char *cause) {
  mz_problem problem = {0};
  read_or_fail(&problem, text, false);
  assert_int_equal(problem.note_count, 1);
  assert_int_equal(problem.notes[0].line, line);
  assert_non_null(strstr(problem.notes[0].message, cause));
  mz_problem_clear(&problem);
}

static void ine_files(void **state) {
  (void)state;
  assert_reads("begin\n2 3 real\n0.1 -1/3 +2.\n1e2 -2.5E-1 .5e+1\nend", 2, "3 -10 60; 400 -1 20");
  assert_reads("A title with x <= 1\nLinearity matters\nBegin here\n* begin\nH-REPRESENTATION\n"
               "LINEARITY 1 2\nNonnegative\nBEGIN\n* rows\n2 2 Integer\n1 -1 # one\n\n"
               "3\t2 * two\nEND\nincidence\nmaxdepth 3\n",
               1, "= 3 2; 1 -1; 0 1");
  assert_reads("H-representation\nbegin\n***** 2 rational\n1 2\n*Totals\n3 4\nend\n*lrs", 1,
               "1 2; 3 4");
  assert_reads("begin 2 3 integer 1 2\n3\n4 5 6 end\nequality 1 1", 2, "= 1 2 3; 4 5 6");
  assert_reads("linearity 2\n1\n2\nbegin\n2 1\n0\n0\nend", 0, "= 0; = 0");
  assert_reads("Nonnegative 3-cube\nProject 2 data\nEquality in 3 ways\nbegin\n0 2 real\nend", 1,
               "");
  assert_reads("linearity2\nEquality: 2 3-cubes\nbegin\n1 2 real\n0 1\nend", 1, "0 1");
  assert_reads("begin\n0 3 integer\nend", 2, "");
  assert_reads("begin\n1 2 real\n0.1000000000000000000000001 1\nend", 1,
               "1000000000000000000000001 10000000000000000000000000");
  assert_note("begin\n2 3 integer\n1 2 3 4\n5 6\nend", 3, "a row starts inside");
  assert_note("begin\n0 2 integer\nend\nminimize 0 1 5", 4, "more than the 2 numbers");
}

static void ine_requests(void **state) {
  (void)state;
  mz_problem problem = {0};
  read_or_fail(&problem,
               "* variables: \"i\" \"begin\"\nbegin\n0 3 real\nend\neliminate 1 2\n"
               "maximize\n 1 0.5 -2",
               false);
  assert_true(problem.named && problem.kept[0] && !problem.kept[1] && problem.sense == -1);
  assert_string_equal(problem.names[1], "begin");
  assert_memory_equal(problem.objective.entries, ((fmpz[]){2, 2, 1, -4}), 4 * sizeof(fmpz));
  mz_problem_clear(&problem);
  read_or_fail(&problem, "* variables: \"i\" \"i\"\nbegin\n0 3 real\nend\nproject 1 2", false);
  assert_true(!problem.named && !problem.kept[0] && problem.kept[1]);
  mz_problem_clear(&problem);
  read_or_fail(&problem, "* variables: \"i\" \"and\"\nbegin\n0 3 real\nend", false);
  assert_string_equal(problem.names[1], "x2");
  mz_problem_clear(&problem);
}

static void bad_ine_files(void **state) {
  (void)state;
  assert_refused("begin\n2 3 integer\n1 2 3\n4 5\nend\n", 4, "has 2 numbers, but a row has 3");
  assert_refused("begin\n3 2 integer\n1 2\n3 4\nend\n", 5, "announces 3 rows, but there are 2");
  assert_refused("begin\n1 2 integer\n1 2\n3 4\nend\n", 5, "announces 1 rows, but there are 2");
  assert_refused("begin\n2 2 integer\n1 2\n", 3, "without 'end'");
  assert_refused("begin\n1 2 real\n1 0,5\nend", 3, "decimals with a point");
  assert_refused("begin\n1 2 real\n1 1/0\nend", 3, "divides by zero");
  assert_refused("begin\n1 2 real\n1 nan\nend", 3, "expected a number, found 'nan'");
  assert_refused("begin\n1 2 real\n1 1e\nend", 3, "found '1e'");
  assert_refused("begin\n1 2 real\n1 \x1b[2J\nend", 3, "found '\\x1b[2J'");
  assert_refused("begin\n-1 2 real\nend", 2, "expected the number of rows");
  assert_refused("begin\n1 0 real\nend", 2, "at least one column");
  assert_refused("begin\n1 2 complex\n1 1\nend", 2, "expected integer, rational or real");
  assert_refused("\nlinearity 1 2\nbegin\n1 2 real\n1 1\nend", 2, "the rows are 1 to 1");
  assert_refused("linearity 2 1\nbegin\n1 2 real\n1 1\nend", 1, "announces 2 rows but lists 1");
  assert_refused("linearity: 1 1\nbegin\n1 1 real\n1\nend", 1, "linearity k");
  assert_refused("linearity1 1\nbegin\n1 1 real\n1\nend", 1, "linearity k");
  assert_refused("linearity\2401\2401\nbegin\n1 1 real\n1\nend", 1, "linearity k");
  assert_refused("begin\n1 1 real\n1\nend\nEquality: 1, 1 * the first", 5, "linearity k");
  assert_refused("linearity one 1\nbegin\n1 1 real\n1\nend", 1, "length of a list");
  assert_refused("linearity 1 1 2\nbegin\n2 1 real\n1\n1\nend", 1, "lists more");
  assert_refused("begin\n0 2 real\nend\nproject 1 2", 4, "the variables are 1 to 1");
  assert_refused("V-representation\nbegin\n2 2 real\n1 1\n-1 1\nend", 5, "1 for a vertex");
  assert_refused("V-representation\nH-representation\nbegin\n0 2 real\nend", 2, "both");
  assert_refused("V-representation\nnonnegative\nbegin\n0 2 real\nend", 3, "for inequalities");
  assert_refused("H-representation\n1 2 real\n1 1\nend\n", 4, "no line 'begin'");
  assert_refused("begin\n0 2 real\nend\nbegin\n0 1 real\nend", 4, "a second system");
  assert_refused("begin\n1 2 real\n1 1\nend\n2 1\n", 5, "after 'end'");
  assert_refused("", 1, "empty");
  assert_refused("\n\nhello\n", 3, "expected an .ine file");
}

static void polylib_matrices(void **state) {
  (void)state;
  assert_reads("# a comment\n2 4\n#  i  j  1\n1  1 -1  3 # i - j + 3 >= 0\n0  2  0 -1\n", 2,
               "= -1 2 0; 3 1 -1");
  assert_reads("1\n\n1 3\n1 1 0\n", 1, "0 1");
  assert_reads("1 4 1 0 0 1\n1 -1 1 0\n", 2, "0 -1 1");
  assert_reads("1 4\n1 -1 1 0\n\n1 3\n1 1 -5\n", 2, "0 -1 1; -5 0 1");
  assert_refused("2 3\n1 1 0\n2 1 0\n", 3, "0 for an equation or 1");
  assert_refused("2 3\n1 1 0\n1 1\n", 3, "has 2 numbers, but a row has 3");
  assert_refused("2 3\n1 1 0\n", 2, "announces 2 rows, but there are 1");
  assert_refused("1 3\n1 1 0\n1 1 0\n", 3, "there are more");
  assert_refused("2\n1 3\n1 1 0\n1 3\n1 1 0\n", 1, "union of 2");
  assert_refused("1 3 integer\n1 1 0\nend\n", 1, "'begin'");
}

static void typed_inequalities(void **state) {
  (void)state;
  assert_reads("0 <= j <= i < n", 3, "0 1 0 0; 0 -1 1 0; -1 0 -1 1");
  assert_reads("2x + 3y <= 1/2", 2, "1 -4 -6");
  assert_reads("x/2 - 1/3 y >= -0.5; x == y", 2, "= 0 1 -1; 3 3 -2");
  assert_reads("2(x - 1) - -3*(y + x)/2 =< 1e1 && x => 0 AND y = 1", 2,
               "= -1 0 1; 24 -7 -3; 0 1 0");
  assert_reads("x <= y, y <= z // two\n# more\nx +\n  y >=\n 1", 3, "0 -1 1 0; 0 0 -1 1; -1 1 1 0");
  assert_reads("x, y >= 0\n0 >= z, x", 3, "0 1 0 0; 0 0 1 0; 0 0 0 -1; 0 -1 0 0");
  assert_reads("max(0, i - 1) <= j <= MIN(n, 5)", 3, "0 0 1 0; 1 -1 1 0; 0 0 -1 1; 5 0 -1 0");
  assert_reads("\xce\xb8\xe2\x82\x81 \xe2\x89\xa4 \xe2\x88\x92"
               "2\xc3\x97"
               "a[1]",
               2, "0 -1 -2");
  assert_reads("variables: n, i\ni <= n", 2, "0 1 -1");
  assert_reads("parameters n\nn >= i", 2, "0 -1 1");
  assert_reads("variables: n N\nn <= N", 2, "0 -1 1");
  assert_reads("begin <= end\nmin <= max", 4, "0 -1 1 0 0; 0 0 0 -1 1");
  assert_reads("0<=x<=1,0<=y", 2, "0 1 0; 1 -1 0; 0 0 1");
  assert_reads("X <= 1\nx >= 0", 1, "1 -1; 0 1");
  assert_note("X <= 1\nx >= 0", 2, "'x' is read as 'X'");
}

static void doubtful_typed_inequalities(void **state) {
  (void)state;
  assert_reads("-n <= i, j <= n", 3, "0 1 1 0; 0 1 0 -1");
  assert_note("-n <= i, j <= n", 1, "is read as a <= i; j <= b");
  assert_note("k >= 0\nk + 1 <= i, j, l <= n\n1/2 <= i, j <= 1", 2, "a chain for each");
  assert_reads("0 <= i <= n//2", 2, "0 1 0; 0 -1 1");
  assert_note("0 <= i <= n//2", 1, "does not divide");
  assert_note("b >= 1\n0 <= (i + 1) // b <= n", 2, "does not divide");
  assert_reads("x <= 1_000", 2, "0 -1 1");
  assert_note("x <= 1_000", 1, "begins a name");

  mz_problem problem = {0};
  read_or_fail(&problem, "0 <= i <= n, j <= i // 2 loops\ni <= j, j <= 2_1 // j is last\n// 2",
               false);
  assert_int_equal(problem.note_count, 0);
  mz_problem_clear(&problem);
  read_or_fail(&problem, "X < 1_000\nx <= i, j <= n // 2", false);
  assert_int_equal(problem.note_count, 5);
  mz_problem_clear(&problem);
}

static void strict_signs(void **state) {
  (void)state;
  assert_reads("2x < 4; 2x < 5; x/2 > 1/3; -3x > 7; 0 < 0; 0 < 1/2", 1,
               "1 -1; 2 -1; -1 1; -3 -1; -1 0; 0 0");
  mz_problem problem = {0};
  read_or_fail(&problem, "2x < 5; 1 < 1", false);
  assert_system(&problem.system, 1, "5 -2; -1 0");
  mz_problem_clear(&problem);
  assert_note("x >= 0\nx < 1\nx > 0", 2, "--integer");
}

static void bad_typed_inequalities(void **state) {
  (void)state;
  assert_refused("x >= 0\n\nx*y <= 1", 3, "not linear");
  assert_refused("1/x <= 1", 1, "not linear");
  assert_refused("x y <= 1", 1, "found 'y'");
  assert_refused("x^2 <= 1", 1, "found '^'");
  assert_refused("x/0 <= 1", 1, "divides by zero");
  assert_refused("x <= 1\nx != 0", 2, "union");
  assert_refused("x <= 1 or x >= 2", 1, "union");
  assert_refused("x <= max(1, y)", 1, "not convex");
  assert_refused("abs(x) <= 1", 1, "only min and max");
  assert_refused("x <=\n", 1, "expected a number or a variable");
  assert_refused("(x <= 1", 1, "expected ')'");
  assert_refused("x <= 1\nx + y\n", 2, "one of <=");
  assert_refused("x <= 1,5\n", 1, "decimals with a point");
  assert_refused("0 <= 1,5y <= z\n", 1, "decimals with a point");
  assert_refused("x <= 1 000\n", 1, "found '000'");
  assert_refused("0 <= i, j < n", 1, "ambiguous");
  assert_refused("0 <= n < N", 1, "differ only in case");
  assert_refused("e1 + 2e1 <= 1", 1, "could be a number");
  assert_refused("variables: x\nx + y <= 1", 2, "'y' is not among");
  assert_refused("variables: x x\n", 1, "declared twice");
  assert_refused("caf\xe9 <= 1", 1, "UTF-8");
}

static void limits(void **state) {
  (void)state;
  assert_error("begin\n99999999999999999999 2 integer\n", 2, "limit of 10000000", true);
  assert_error("begin\n1 2000000000 integer\n", 2, "limit of 10001", true);
  assert_error("begin\n9000000 9000 integer\n", 2, "limit of 512 MiB", true);
  assert_error("9000000 9000\n", 1, "limit of 512 MiB", true);
  assert_error("begin\n1 1 real\n1e999999999999999999999\nend", 3, "exponent", true);
  assert_error("x <= 1e-10001", 1, "exponent", true);
  assert_error("nonnegative\nbegin\n0 10000 integer\nend\n", 0, "limit of 512 MiB", true);
  enum { LONG = MZ_MAX_DIGITS + 100 };
  char *text = calloc(LONG + 1, 1);
  memset(text, '9', LONG);
  text[0] = 'x';
  text[1] = '=';
  assert_error(text, 1, "digits", true);
  memset(text + 2, '(', LONG - 2);
  assert_error(text, 1, "nest deeper", true);
  memset(text + 2, 'y', LONG - 2);
  assert_error(text, 1, "longer than", true);
  for (size_t k = 2; k < LONG; k++)
    text[k] = "1e9999*"[(k - 2) % 7];
  assert_error(text, 1, "grow beyond", true);
  for (int k = 0; k < 9000; k++)
    snprintf(text + 10 * k, 11, "0<=x%04d;\n", k);
  assert_error(text, 8193, "limit of 512 MiB", true);
  free(text);
}

static void assert_decodes(const char *bytes, size_t size, const char *expected) {
  mz_error error;
  char *text = mz_text_decode(bytes, size, &error);
  if (expected)
    assert_string_equal(text, expected);
  else
    assert_null(text);
  free(text);
}

#define assert_decoded(bytes, expected) assert_decodes(bytes, sizeof(bytes) - 1, expected)

static void encodings(void **state) {
  (void)state;
  assert_decoded("\xef\xbb\xbfx\t1\r\ny\rz\xc2\xa0\x1a", "x 1\ny\nz ");
  assert_decoded("\xff\xfex\0\x64\x22\x35\xd8\x65\xdc", "x<=\xf0\x9d\x91\xa5");
  assert_decoded("\xfe\xff\0x\0\r\0\n", "x\n");
  assert_decoded("x\0y\0", "xy");
  assert_decoded("\0x\0y", "xy");
  assert_decoded("\xff\xfe\0\0x\0\0\0", "x");
  assert_decoded("\0\0\xfe\xff\0\0\0x", "x");
  assert_decoded("\xff\xfex\0y", NULL);
  assert_decoded("text\0more", NULL);
}

/* Every reader must end cleanly on a file that is cut short or has one character changed. */
static void damaged_files(void **state) {
  (void)state;
  static const char *const samples[] = {
      "* variables: \"x\"\nlinearity 1 1\nbegin\n***** 2 real\n1/2 1e1\nend\nproject 1 1\nminimize "
      "0 1",
      "1\n1 4 1 0 0 1\n1 -1 1 0\n1 3\n1 1 -5\n",
      "params: n\nmin 2x\ns.t. max(0, -y) <= x/3 < (n + 1e1)*2 && x, y >= 0, 0 = y"};
  static const char changes[] = " \n\"#*+-./019:;<=(),ex[\xe2\xff";
  int accepted = 0, refused = 0;
  for (size_t s = 0; s < sizeof samples / sizeof *samples; s++)
    for (size_t at = 0; samples[s][at]; at++)
      for (size_t change = 0; change < sizeof changes; change++) {
        char *text = strdup(samples[s]);
        mz_problem problem = {0};
        mz_error error = {0};
        text[at] = changes[change];
        bool parsed = parse(&problem, text, change % 2, &error);
        assert_true(parsed || error.message[0]);
        ++*(parsed ? &accepted : &refused);
        mz_problem_clear(&problem);
        free(text);
      }
  assert_true(accepted > 100 && refused > 100);
}

/* The vertices and rays are given as inequalities, and the lines as equations. */
static void assert_generators(const char *text, slong variables, const char *vertices,
                              const char *directions) {
  mz_problem problem = {0};
  read_or_fail(&problem, text, false);
  const fme_generators *all = &problem.generators;
  assert_true(problem.has_generators);
  assert_system(&(fme_system){variables, {.columns = variables + 1}, all->vertices}, variables,
                vertices);
  assert_system(&(fme_system){variables, all->lines, all->rays}, variables, directions);
  mz_problem_clear(&problem);
}

static void generator_files(void **state) {
  (void)state;
  assert_generators("V-representation\nlinearity 1 3\nbegin\n3 3 real\n1 .5 1/3\n0 1 0\n0 0 2\nend",
                    2, "6 3 2", "= 0 0 2; 0 1 0");
  assert_generators("begin\n1 2 integer\n1 4\nend\nhull", 1, "1 4", "");
  assert_generators("V-representation\nbegin\n1 2 integer\n0 -1\nend", 1, "1 0", "0 -1");
  assert_generators("V-representation\nbegin\n0 2 integer\nend", 1, "", "");
  assert_generators("V-representation\nlinearity 2 2 3\nbegin\n3 3 real\n1 5 5\n1 1 0\n1 0 1\nend",
                    2, "1 1 0", "= 0 -1 1; 0 4 5");
  assert_generators("DIM = 2\nCONE_SECTION\n( 1) 0 2/3\n\nCONV_SECTION\n(1) 5/3 1\n2 0\nEND\ntext",
                    2, "3 5 3; 1 2 0", "0 0 2");
  assert_generators("DIM=1\nCONE_SECTION\n1\nEND", 1, "1 0", "0 1");
  assert_refused("DIM = 2\nCONV_SECTION\n1 2 3\nEND", 3, "3 numbers, but DIM is 2");
}

static void porta_files(void **state) {
  (void)state;
  mz_problem problem = {0};
  read_or_fail(&problem,
               "DIM = 3\nCOMMENT a box\nof 3 < 4 sides\nVALID\n1 1 1\nELIMINATION_ORDER\n2 0 1\n"
               "INEQUALITIES_SECTION\n(  1) +27x1-  x3 == 0\n(  1) -4/15x2 >= -1 # one\n"
               "x1 =< 2\n( 3)   <= 1\nEND\n\nstrong validity table :\n",
               false);
  assert_system(&problem.system, 3, "= 0 27 0 -1; 15 0 -4 0; 2 -1 0 0; 1 0 0 0");
  assert_true(!problem.kept[0] && problem.kept[1] && !problem.kept[2]);
  mz_problem_clear(&problem);
  assert_note("DIM = 1\nLOWER_BOUNDS\n0\nUPPER_BOUNDS\n1\nINEQUALITIES_SECTION\nEND", 2,
              "not part of the polyhedron");
  assert_reads("dim = 3", 1, "= -3 1");
  assert_refused("INEQUALITIES_SECTION\nx1 <= 1\nEND", 1, "starts with DIM");
  assert_refused("DIM = 1\nINEQUALITIES_SECTION\nx2 <= 1\nEND", 3, "no variable 'x2'");
  assert_refused("DIM = 1\nINEQUALITIES_SECTION\nx1 < 1\nEND", 3, "found '<'");
  assert_refused("DIM = 1\nINEQUALITIES_SECTION\nx1 <= 1\n", 3, "without END");
  assert_refused("DIM = 1\nx1 <= 1\nINEQUALITIES_SECTION\nEND", 2, "expected a keyword");
  assert_refused("DIM = 1\nINEQUALITIES_SECTION\nCONV_SECTION\nEND", 3, "not both");
}

static void polylib_remarks(void **state) {
  (void)state;
  assert_reads("A title\n2 4 rows and columns\n1 1 0 0  0 <= i\n1 -2 1 0  -2i + n >= 0\n", 2,
               "0 1 0; 0 -2 1");
  assert_reads("D 1\n1 3\n1 1 0\nF 0\n279\n", 1, "0 1");
  assert_reads("1 3\n1 1 0\n0 3\n", 1, "0 1");
  mz_problem problem = {0};
  read_or_fail(&problem, "1 5\n1 1 1 0 0\n1 4\n1 0 1 0 M >= 0\n\nN M\nAn example\n0 <= x <= N\n",
               false);
  assert_system(&problem.system, 3, "0 1 1 0; 0 0 0 1");
  assert_string_equal(problem.names[1], "N");
  assert_int_equal(problem.notes[0].line, 7);
  mz_problem_clear(&problem);
  read_or_fail(&problem, "1 5\n1 1 1 0 0\nE 1\nP 1\nn\n", false);
  assert_true(problem.parameters == 1 && problem.note_count == 0);
  assert_string_equal(problem.names[2], "n");
  mz_problem_clear(&problem);
  assert_refused("1 4\n1 1 0  0 <= i\n", 2, "has 3 numbers, but a row has 4");
  assert_refused("1 3\n1 1 0 5 i >= 0\n", 2, "has 4 numbers");
  assert_refused("1 3\n1 1 0 i >= 0\n1 -1 5 i <= 5\n", 3, "there are more");
  assert_refused("1 3\n1 1 0\nand\n1 3\n1 -1 5\n", 4, "give one polyhedron");
  assert_refused("1 3\n1 1 0\nlinearity 1 1\n", 3, "give one polyhedron");
  assert_refused("D 2\n1 3\n1 1 0\n1 3\n1 -1 5\n", 1, "union of 2");
}

static void infinity_labels_and_indices(void **state) {
  (void)state;
  assert_reads("0 <= x <= inf; -Infinity < y <= 3; z <= +INF; z >= -\u221e", 3,
               "0 1 0 0; 3 0 -1 0");
  assert_reads("max(-infty, 1) <= x <= min(oo, 2); inf >= x, y", 2, "-1 1 0; 2 -1 0");
  assert_reads("variables: x inf\n0 <= x <= INF", 2, "0 1 0; 0 -1 1");
  assert_reads("parameters: inf\nx <= 2inf; x <= infinity", 2, "0 -1 2");
  assert_refused("x >= inf", 1, "no number satisfies");
  assert_refused("x = -inf", 1, "no number satisfies");
  assert_refused("x <= inf - 1", 1, "needs a line 'variables:'");
  assert_refused("-inf <= x, y <= 1", 1, "ambiguous");
  assert_reads("cap: x + y <= 6\nr.2-a[1,2] : x >= 0, 3: y >= 0\nbounds:\nmaximize gain: x", 2,
               "6 -1 -1; 0 1 0; 0 0 1");
  assert_reads("f[1,2] + f[2, 1] <= 6; f[ 1, 2 ] >= c[NYC,-1] + x_{1, 2}", 4,
               "6 -1 -1 0 0; 0 1 0 -1 -1");
  assert_refused("f[1 2] <= 1", 1, "found '['");
}

static void foreign_formats_are_named(void **state) {
  (void)state;
  assert_refused("amb_space 3\ninequalities 1\n1 1 0\n", 1, "a Normaliz file; fme reads");
  assert_refused("1 3\n1 1 0\ninequalities\n", 3, "Normaliz");
  assert_refused("( (i >= 1) 1 0 1 0 -1 1\n( #[1 -1]\n)\n( )\n)", 2, "a PIP file");
  assert_refused("0 2\n\n-1\n\n1 3\n1 1 0\n", 3, "PIP");
  assert_refused("NAME a\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n", 2, "an MPS file");
  assert_refused("Maximize\n obj: x\nSubject To\n c1: x <= 1\nEnd\n", 5, "an LP file");
  assert_refused("/* a */\nmax: 3x;\nc1: x <= 2;\n", 1, "an LP file");
  assert_note("max: 3x;\nc1: x <= 2;\n", 1, "here they are free");
  assert_refused("[n] -> { [i] : 0 <= i < n }", 1, "isl");
  assert_refused("{ [i] : i >= 0 }", 1, "isl");
  assert_refused("c\n0 2\n0\n1\n", 1, "'fme scan'");
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(generator_files),
                                     cmocka_unit_test(porta_files),
                                     cmocka_unit_test(polylib_remarks),
                                     cmocka_unit_test(infinity_labels_and_indices),
                                     cmocka_unit_test(foreign_formats_are_named),
                                     context_test(ine_files),
                                     context_test(ine_requests),
                                     context_test(bad_ine_files),
                                     context_test(polylib_matrices),
                                     context_test(typed_inequalities),
                                     context_test(doubtful_typed_inequalities),
                                     context_test(strict_signs),
                                     context_test(bad_typed_inequalities),
                                     context_test(limits),
                                     context_test(encodings),
                                     context_test(damaged_files)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
