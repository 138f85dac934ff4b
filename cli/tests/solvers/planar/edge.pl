use strict;
$| = 1;
print "dambreak: hello 1 tracer normal\n";
while (my $request = <STDIN>) {
    for (1 .. (split ' ', $request)[1]) {
        my @x = split ' ', <STDIN>;
        my ($g, @n) = @x[8, 9, 10];
        my @u = map { $x[$_] > 0 ? ($x[$_ + 1] * $n[0] + $x[$_ + 2] * $n[1]) / $x[$_] : 0 } 0, 4;
        my ($l, $r) = map { abs($u[$_]) + sqrt($g * $x[4 * $_]) } 0, 1;
        my @f = map { ($u[0] * $x[$_] + $u[1] * $x[4 + $_] - ($l > $r ? $l : $r) * ($x[4 + $_] - $x[$_])) / 2 } 0 .. 2;
        $f[$_ + 1] += $g * ($x[0]**2 + $x[4]**2) / 4 * $n[$_] for 0, 1;
        printf "dambreak: flux %.17g %.17g %.17g\n", @f;
    }
    print "dambreak: done\n";
}
