add_library(motzkin_format STATIC
  error.c
  expression.c
  number.c
  problem.c
  read_certificate.c
  read_ine.c
  read_polylib.c
  read_typed.c
  cloog_matrix.c
  identifiers.c
  nest.c
  read_cloog.c
  write_nest.c
  set_to_text.c
  text.c
  tokens.c
  tree_to_c.c
  typed_doubts.c
  typed_names.c
  write_certificate.c
  write_json.c
  write_matrix.c
  write_typed.c)
motzkin_product_target(motzkin_format)
# Its headers are included as "format/problem.h".
target_include_directories(motzkin_format INTERFACE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(motzkin_format PUBLIC motzkin_scan fme_static)
