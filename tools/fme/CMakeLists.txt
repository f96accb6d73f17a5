add_executable(fme
  arguments.c
  command_generators.c
  command_levels.c
  command_plp.c
  command_project.c
  command_scan.c
  command_verify.c
  generators.c
  input.c
  main.c
  output.c
  session.c
  variables.c)
motzkin_product_target(fme)
target_link_libraries(fme PRIVATE motzkin_format)
