! Stands in for GeoClaw's module of physical parameters. dambreak sets grav and dry_tolerance.
module geoclaw_module
    implicit none
    real(kind=8) :: grav = 9.81d0
    real(kind=8) :: dry_tolerance = 0.d0
    real(kind=8) :: sea_level = 0.d0
    ! No limit, in effect.
    real(kind=8) :: speed_limit = 1.d99
    ! The density of each layer.
    real(kind=8) :: rho(1) = 1025.d0
    real(kind=8) :: earth_radius = 6367.5d3
    real(kind=8), parameter :: pi = 4.d0 * atan(1.d0)
    real(kind=8), parameter :: deg2rad = pi / 180.d0, rad2deg = 180.d0 / pi
    ! Cartesian.
    integer :: coordinate_system = 1
end module geoclaw_module
