add_library(motzkin_format STATIC
  set_to_text.c
  tree_to_c.c)
motzkin_product_target(motzkin_format)
target_link_libraries(motzkin_format PUBLIC motzkin_scan fme_static)
