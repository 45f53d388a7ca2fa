cmake_minimum_required(VERSION 3.20)
project(brazil VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Runs software for Acorn's second processors as a Unix command")

option(BRAZIL_TESTS "Build the tests" OFF)
option(BRAZIL_STRICT "Treat warnings as errors" OFF)
option(BRAZIL_SANITIZE "Build with ASan and UBSan, and the fuzz targets (needs clang)" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2")

add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    add_compile_definitions(_TIME_BITS=64) # dates after 2038
endif()
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla -Wundef
                    -Wwrite-strings -Wpointer-arith -Wno-missing-field-initializers
                    $<$<BOOL:${BRAZIL_STRICT}>:-Werror>)
add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=) # or assertions would name the builder's folder
if(BRAZIL_SANITIZE)
    add_compile_options(-O1 -gline-tables-only -fsanitize=address,undefined,fuzzer-no-link
                        -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
    # Each test links a copy of the sanitisers' library, which lld does in half the time.
    include(CheckLinkerFlag)
    check_linker_flag(C -fuse-ld=lld HAS_LLD)
    add_link_options($<$<BOOL:${HAS_LLD}>:-fuse-ld=lld>)
endif()
include_directories(src include)

# SDL2, libpng, libjpeg, zlib, libbz2 and MPFR are opened on demand (host/library.h), so only their headers are needed here.
set(BRAZIL_SYSTEM_LIBRARIES m ${CMAKE_DL_LIBS})

file(GLOB_RECURSE BRAZIL_SOURCES CONFIGURE_DEPENDS src/*.c)
list(FILTER BRAZIL_SOURCES EXCLUDE REGEX "/src/cli/main\\.c$")

# The JIT is built with the back end for the compiler's target. If there is none, a stand-in replaces it all.
include(CheckSymbolExists)
set(JIT ${PROJECT_SOURCE_DIR}/src/cpu/arm/jit)
file(GLOB_RECURSE JIT_SOURCES ${JIT}/*.c)
list(REMOVE_ITEM BRAZIL_SOURCES ${JIT_SOURCES})
set(JIT_SOURCES ${JIT}/no_jit.c)
foreach(backend x86_64 aarch64)
    check_symbol_exists(__${backend}__ "" TARGETS_${backend})
    if(TARGETS_${backend} AND CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_SIZEOF_VOID_P EQUAL 8)
        file(GLOB JIT_SOURCES ${JIT}/*.c ${JIT}/translator/*.c ${JIT}/${backend}/*.c)
        list(REMOVE_ITEM JIT_SOURCES ${JIT}/no_jit.c)
    endif()
endforeach()

if(TARGETS_aarch64) # or Clang would fuse products with sums, and round differently from other hosts
    add_compile_options($<$<C_COMPILER_ID:Clang>:-ffp-contract=off>)
endif()

add_library(objects OBJECT ${JIT_SOURCES} ${BRAZIL_SOURCES})
set_target_properties(objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(objects PRIVATE -fno-semantic-interposition)
# These are right whether or not products are fused with sums, and a fifth quicker if they are.
set_source_files_properties(src/cpu/fpa/estimates/circular.c src/cpu/fpa/estimates/exponential.c
                            PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
target_compile_definitions(objects PUBLIC BRAZIL_VERSION="${PROJECT_VERSION}")
target_link_libraries(objects PUBLIC ${BRAZIL_SYSTEM_LIBRARIES})
if(BRAZIL_SANITIZE) # see base/rows.h
    target_sources(objects PRIVATE tests/rows/record.c)
    target_compile_definitions(objects PUBLIC BRAZIL_RECORDS_ROWS)
endif()

# At a fixed address the many tables of pointers need no relocating, which shortens every start. The tables that point
# into libm are compiled again for that, or the loader would still look up each of their functions.
set(LIBM_TABLES "/clib/(complex|math|math_c99)\\.c")
set(OWN_SOURCES ${BRAZIL_SOURCES})
list(FILTER OWN_SOURCES INCLUDE REGEX ${LIBM_TABLES})
add_executable(brazil src/cli/main.c ${OWN_SOURCES} "$<FILTER:$<TARGET_OBJECTS:objects>,EXCLUDE,${LIBM_TABLES}>")
target_compile_options(brazil PRIVATE -fno-pie)
target_compile_definitions(brazil PRIVATE $<TARGET_PROPERTY:objects,INTERFACE_COMPILE_DEFINITIONS>
                           BRAZIL_CHECKS_LEAKS=$<BOOL:${BRAZIL_SANITIZE}>)
target_link_libraries(brazil PRIVATE ${BRAZIL_SYSTEM_LIBRARIES})
target_link_options(brazil PRIVATE -no-pie)

add_library(libbrazil SHARED $<TARGET_OBJECTS:objects>)
set_target_properties(libbrazil PROPERTIES OUTPUT_NAME brazil VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(libbrazil PRIVATE ${BRAZIL_SYSTEM_LIBRARIES})
target_link_options(libbrazil PRIVATE -Wl,--version-script=${PROJECT_SOURCE_DIR}/packaging/libbrazil.map)

include(packaging/install.cmake)

if(BRAZIL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
