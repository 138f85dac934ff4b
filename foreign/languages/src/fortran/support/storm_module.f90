! Stands in for GeoClaw's storm module: the air exerts no pressure.
module storm_module
    implicit none
    logical :: pressure_forcing = .false.
    integer :: pressure_index = 1
end module storm_module
