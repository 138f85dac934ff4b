! F-waves over a bed at Einfeldt speeds; g is a constant 9.81; two dry sides give NaN, as callers skip them.
!
! waves: 2
! equations: 2
subroutine rp1(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, fwave, s, amdq, apdq)
    implicit none
    integer, intent(in) :: maxm, meqn, mwaves, maux, mbc, mx
    real(8), intent(in) :: ql(meqn, 1-mbc:maxm+mbc), qr(meqn, 1-mbc:maxm+mbc)
    real(8), intent(in) :: auxl(maux, 1-mbc:maxm+mbc), auxr(maux, 1-mbc:maxm+mbc)
    real(8), intent(out) :: fwave(meqn, mwaves, 1-mbc:maxm+mbc), s(mwaves, 1-mbc:maxm+mbc)
    real(8), intent(out) :: amdq(meqn, 1-mbc:maxm+mbc), apdq(meqn, 1-mbc:maxm+mbc)
    real(8), parameter :: accel = 9.81d0
    real(8) :: hw, he, uw, ue, um, cm, r1, r2, leftward(2)
    integer :: n

    do n = 2 - mbc, mx + mbc
        hw = qr(1, n-1)
        he = ql(1, n)
        uw = 0
        ue = 0
        if (hw > 0) uw = qr(2, n-1) / hw
        if (he > 0) ue = ql(2, n) / he
        um = (sqrt(hw) * uw + sqrt(he) * ue) / (sqrt(hw) + sqrt(he))
        cm = sqrt(accel * (hw + he) / 2)
        s(1, n) = min(um - cm, uw - sqrt(accel * hw))
        s(2, n) = max(um + cm, ue + sqrt(accel * he))

        r1 = ql(2, n) - qr(2, n-1)
        r2 = (he * ue**2 - hw * uw**2) + cm**2 * ((he - hw) + (auxl(1, n) - auxr(1, n-1)))
        fwave(:, 1, n) = (s(2, n) * r1 - r2) / (s(2, n) - s(1, n)) * [1d0, s(1, n)]
        fwave(:, 2, n) = (r2 - s(1, n) * r1) / (s(2, n) - s(1, n)) * [1d0, s(2, n)]

        leftward = 0.5d0
        where (s(:, n) < 0) leftward = 1
        where (s(:, n) > 0) leftward = 0
        amdq(:, n) = matmul(fwave(:, :, n), leftward)
        apdq(:, n) = matmul(fwave(:, :, n), 1 - leftward)
    end do
end subroutine rp1
