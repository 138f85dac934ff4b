% Row vectors of depth and velocity, and a global gravity.
function F = by_row(WL, WR)
global g
f = @(h, u) [h * u, h * u * u + g * h * h / 2];
a = max(abs(WL(2)) + sqrt(g * WL(1)), abs(WR(2)) + sqrt(g * WR(1)));
jump = WR(1) * WR - WL(1) * WL;
jump(1) = WR(1) - WL(1);
F = (f(WL(1), WL(2)) + f(WR(1), WR(2)) - a * jump) / 2;
