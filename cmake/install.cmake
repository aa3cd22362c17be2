# No configuration is installed, only samples: an install never replaces one, and never guesses the hardware.
set(LP586XD_UNIT_DIR lib/systemd/system CACHE STRING "Where systemd units go; relative to the prefix, or absolute")
set(LP586XD_SYSUSERS_DIR lib/sysusers.d CACHE STRING "Where the system user's definition goes")
set(LP586XD_UDEV_DIR lib/udev/rules.d CACHE STRING "Where udev rules go")
set(completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

install(TARGETS lp586xd lp586xctl)
install(FILES man/lp586xctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES man/lp586xd.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
install(FILES man/lp586xd-config.5 DESTINATION ${CMAKE_INSTALL_MANDIR}/man5)
install(FILES systemd/lp586xd.bash DESTINATION ${completions} RENAME lp586xd)
install(FILES ctl/lp586xctl.bash DESTINATION ${completions} RENAME lp586xctl)

install(DIRECTORY systemd/samples DESTINATION ${CMAKE_INSTALL_DATADIR}/lp586xd)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES systemd/60-lp586xd.rules DESTINATION ${LP586XD_UDEV_DIR})

if(LP586XD_SYSTEMD)
  # The units are written while installing, since `cmake --install --prefix` can still move the program.
  set(units ${PROJECT_BINARY_DIR}/systemd)
  install(CODE "
    set(LP586XD_CONFIG_FILE [[${LP586XD_CONFIG_FILE}]])
    get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}/\" ABSOLUTE)
    get_filename_component(daemon [[${CMAKE_INSTALL_BINDIR}/lp586xd]] ABSOLUTE BASE_DIR \"\${prefix}\")
    configure_file([[${PROJECT_SOURCE_DIR}/systemd/lp586xd.service.in]] [[${units}/lp586xd.service]] @ONLY)
    configure_file([[${PROJECT_SOURCE_DIR}/systemd/lp586xd.socket.in]] [[${units}/lp586xd.socket]] @ONLY)")
  # Made now, so that `sudo cmake --install` leaves no folder that the builder cannot remove.
  file(MAKE_DIRECTORY ${units})
  install(FILES ${units}/lp586xd.service ${units}/lp586xd.socket DESTINATION ${LP586XD_UNIT_DIR})
  install(FILES systemd/lp586xd.sysusers DESTINATION ${LP586XD_SYSUSERS_DIR} RENAME lp586xd.conf)
endif()
