add_library(motzkin_format STATIC
  lexing/error.c
  lexing/number.c
  lexing/text.c
  lexing/tokens.c
  systems/expression.c
  systems/foreign.c
  systems/generators.c
  systems/problem.c
  systems/read.c
  systems/read_certificate.c
  systems/read_ine.c
  systems/read_polylib.c
  systems/read_porta.c
  systems/read_typed.c
  systems/typed_doubts.c
  systems/typed_names.c
  cloog/cloog_matrix.c
  cloog/identifiers.c
  cloog/nest.c
  cloog/read_cloog.c
  printing/set_to_text.c
  printing/tree_to_c.c
  printing/write_certificate.c
  printing/write_json.c
  printing/write_matrix.c
  printing/write_nest.c
  printing/write_typed.c)
motzkin_product_target(motzkin_format)
# The command, benchmarks and tests include its private headers, as in "format/systems/problem.h".
target_include_directories(motzkin_format PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib>)
target_link_libraries(motzkin_format PUBLIC motzkin_scan fme_static)
