add_executable(fuzz_readers fuzz_readers.cpp)
set_target_properties(fuzz_readers PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(fuzz_readers PRIVATE pdscope_core)
target_compile_options(pdscope_formats PRIVATE -fsanitize=fuzzer-no-link)
# Clang refuses a precompiled header that was made without that flag.
set_target_properties(pdscope_formats PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
# Sizes that a real machine could serve would only slow the search. See fuzz_readers.cpp.
target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer LINKER:--wrap=getrlimit)
