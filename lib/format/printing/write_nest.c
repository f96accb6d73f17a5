/* The loops of a nest as C that compiles: the macros that they use, and what goes around them. */
#include "format/printing/write_nest.h"

#include <stdlib.h>
#include <string.h>

#include "motzkin/print.h"

/* Inline functions cannot be defined where the statements are pasted. */
static const struct {
  const char *name, *definition;
} MACROS[] = {
    {"floord", "(n, d) ((n) / (d) - ((n) % (d) < 0))"},
    {"ceild", "(n, d) ((n) / (d) + ((n) % (d) > 0))"},
    {"mod", "(n, d) ((n) % (d) + ((n) % (d) < 0 ? (d) : 0))"},
    {"min", "(x, y) ((x) < (y) ? (x) : (y))"},
    {"max", "(x, y) ((x) > (y) ? (x) : (y))"},
};

static void write_macros(FILE *out, const char *loops) {
  for (size_t i = 0; i < sizeof MACROS / sizeof *MACROS; i++) {
    char call[16];
    snprintf(call, sizeof call, "%s(", MACROS[i].name);
    if (strstr(loops, call))
      fprintf(out, "#ifndef %s\n#define %s%s\n#endif\n", MACROS[i].name, MACROS[i].name,
              MACROS[i].definition);
  }
}

static void write_function(FILE *out, const mz_scan_input *nest, const char *loops) {
  fputs(nest->context.parameters == 0 ? "void scan(void" : "void scan(", out);
  for (int i = 0; i < nest->context.parameters; i++)
    fprintf(out, "%slong %s", i > 0 ? ", " : "", nest->names[i]);
  fprintf(out, ") {\n%s}\n", loops);
}

static void write_statement_macros(FILE *out, const mz_scan_input *nest) {
  fputs("void print_visit(int statement, int count, const long *point);\n", out);
  for (int i = 0; i < nest->count; i++) {
    int count = nest->statements[i].domain.dimensions - nest->scattering;
    fprintf(out, "#ifndef S%d\n", i + 1);
    if (count == 0)
      fprintf(out, "#define S%d() print_visit(%d, 0, 0)\n", i + 1, i + 1);
    else
      fprintf(out, "#define S%d(...) print_visit(%d, %d, (const long[]){__VA_ARGS__})\n", i + 1,
              i + 1, count);
    fputs("#endif\n", out);
  }
  fputc('\n', out);
}

static const char PRINT_VISIT[] =
    "\n"
    "#include <stdio.h>\n"
    "#include <stdlib.h>\n"
    "\n"
    "void print_visit(int statement, int count, const long *point) {\n"
    "  printf(\"S%d(\", statement);\n"
    "  for (int i = 0; i < count; i++)\n"
    "    printf(i > 0 ? \",%ld\" : \"%ld\", point[i]);\n"
    "  puts(\")\");\n"
    "}\n"
    "\n";

/* The headers come after the loops, so their macros cannot meet the user's names. */
static void write_main(FILE *out, const mz_scan_input *nest) {
  int parameters = nest->context.parameters;
  fputs(PRINT_VISIT, out);
  fprintf(out,
          "int main(int argc, char **argv) {\n"
          "  long values[%d];\n"
          "  int valid = argc == %d;\n"
          "  for (int i = 1; i < argc && valid; i++) {\n"
          "    char *end;\n"
          "    values[i] = strtol(argv[i], &end, 10);\n"
          "    valid = end != argv[i] && *end == '\\0';\n"
          "  }\n"
          "  if (!valid) {\n"
          "    fprintf(stderr, \"usage: %%s",
          parameters + 1, parameters + 1);
  for (int i = 0; i < parameters; i++)
    fprintf(out, " %s", nest->names[i]);
  fputs("\\n\", argv[0]);\n    return 2;\n  }\n", out);
  fputs(parameters == 0 ? "  (void)values;\n  scan(" : "  scan(", out);
  for (int i = 1; i <= parameters; i++)
    fprintf(out, "%svalues[%d]", i > 1 ? ", " : "", i);
  fputs(");\n  return 0;\n}\n", out);
}

bool mz_write_nest(FILE *out, const mz_scan_input *nest, const mz_tree *tree, mz_c_form form) {
  const char *const *all = (const char *const *)nest->names;
  mz_names names = {all, all + nest->context.parameters};
  char *loops =
      mz_tree_to_c_skipping(tree, &names, form == MZ_C_STATEMENTS ? 0 : 2, nest->scattering);
  if (!loops)
    return false;
  write_macros(out, loops);
  if (form == MZ_C_PROGRAM)
    write_statement_macros(out, nest);
  if (form == MZ_C_STATEMENTS)
    fputs(loops, out);
  else
    write_function(out, nest, loops);
  if (form == MZ_C_PROGRAM)
    write_main(out, nest);
  free(loops);
  return true;
}
