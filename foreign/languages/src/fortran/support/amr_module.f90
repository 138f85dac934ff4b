! Stands in for AMRClaw's module: the grid is not mapped, so there is no capacity function.
module amr_module
    implicit none
    integer :: mcapa = 0
    logical :: use_fwaves = .true.
end module amr_module
