! The HLLE solver in Clawpack's convention. Try: dambreak check rp1_hlle.f90
!
! waves: 2
! equations: 2
subroutine rp1(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer, parameter :: wp = kind(1.0d0)
    integer, intent(in) :: maxm, meqn, mwaves, maux, mbc, mx
    real(wp), intent(in) :: ql(meqn, 1-mbc:maxm+mbc), qr(meqn, 1-mbc:maxm+mbc)
    real(wp), intent(in) :: auxl(maux, 1-mbc:maxm+mbc), auxr(maux, 1-mbc:maxm+mbc)
    real(wp), intent(out) :: wave(meqn, mwaves, 1-mbc:maxm+mbc), s(mwaves, 1-mbc:maxm+mbc)
    real(wp), intent(out) :: amdq(meqn, 1-mbc:maxm+mbc), apdq(meqn, 1-mbc:maxm+mbc)

    real(wp) :: grav
    common /cparam/ grav

    real(wp) :: left(2), right(2), middle(2), u_l, u_r, c_l, c_r, u_roe, c_roe, slow, fast
    integer :: i

    do i = 2 - mbc, mx + mbc
        left = qr(1:2, i - 1)
        right = ql(1:2, i)
        u_l = left(2) / max(left(1), tiny(grav))
        u_r = right(2) / max(right(1), tiny(grav))
        c_l = sqrt(grav * left(1))
        c_r = sqrt(grav * right(1))

        u_roe = (c_l * u_l + c_r * u_r) / max(c_l + c_r, tiny(grav))
        c_roe = sqrt(grav * (left(1) + right(1)) / 2)
        slow = min(u_l - c_l, u_roe - c_roe)
        fast = max(u_r + c_r, u_roe + c_roe)

        ! With no water, or in a thin moving film, the two speeds are one.
        middle = (left + right) / 2
        if (fast > slow) then
            middle = left * (u_l - slow) + right * (fast - u_r)
            middle(2) = middle(2) + grav * (left(1)**2 - right(1)**2) / 2
            middle = middle / (fast - slow)
        end if

        s(:, i) = [slow, fast]
        wave(:, 1, i) = middle - left
        wave(:, 2, i) = right - middle
        amdq(:, i) = matmul(wave(:, :, i), min(s(:, i), 0.0_wp))
        apdq(:, i) = matmul(wave(:, :, i), max(s(:, i), 0.0_wp))
    end do
end subroutine rp1
