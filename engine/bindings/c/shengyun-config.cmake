# find_package(shengyun CONFIG REQUIRED) gives shengyun::shengyun, which is static, and
# shengyun::shared. Set shengyun_DIR to this folder.
if(TARGET shengyun::shengyun)
  return()
endif()
set(_here "${CMAKE_CURRENT_LIST_DIR}")

add_library(shengyun::shengyun STATIC IMPORTED)
set_target_properties(shengyun::shengyun PROPERTIES
  IMPORTED_LOCATION "${_here}/libshengyun.a" INTERFACE_INCLUDE_DIRECTORIES "${_here}")

add_library(shengyun::shared SHARED IMPORTED)
set_target_properties(shengyun::shared PROPERTIES
  IMPORTED_LOCATION "${_here}/libshengyun.so" INTERFACE_INCLUDE_DIRECTORIES "${_here}")
if(WIN32)
  set_target_properties(shengyun::shared PROPERTIES
    IMPORTED_LOCATION "${_here}/shengyun.dll" IMPORTED_IMPLIB "${_here}/shengyun.lib")
endif()
unset(_here)
