#!/usr/bin/env perl
# The HLLE solver as a program that speaks the protocol. Try: dambreak check ./hlle.pl
use strict;
use warnings;
use List::Util qw(max min);

sub answer {
    my ($h_l, $hu_l, undef, undef, $h_r, $hu_r, undef, undef, $g) = @_;
    my @left = ($h_l, $hu_l);
    my @right = ($h_r, $hu_r);
    my ($u_l, $u_r) = ($h_l > 0 ? $hu_l / $h_l : 0, $h_r > 0 ? $hu_r / $h_r : 0);
    my ($c_l, $c_r) = (sqrt($g * $h_l), sqrt($g * $h_r));
    my @f_l = ($hu_l, $hu_l * $u_l + $g * $h_l * $h_l / 2);
    my @f_r = ($hu_r, $hu_r * $u_r + $g * $h_r * $h_r / 2);

    my $u_roe = $c_l + $c_r > 0 ? ($c_l * $u_l + $c_r * $u_r) / ($c_l + $c_r) : 0;
    my $c_roe = sqrt($g * ($h_l + $h_r) / 2);
    my ($slow, $fast) = (min($u_l - $c_l, $u_roe - $c_roe), max($u_r + $c_r, $u_roe + $c_roe));

    my (@flux, @first, @second);
    for my $k (0, 1) {
        # With no water, or in a thin moving film, the two speeds are one.
        my $gathered = $fast * $right[$k] - $slow * $left[$k] - ($f_r[$k] - $f_l[$k]);
        my $middle = $fast > $slow ? $gathered / ($fast - $slow) : ($left[$k] + $right[$k]) / 2;
        push @first, $middle - $left[$k];
        push @second, $right[$k] - $middle;
        push @flux, $slow >= 0 ? $f_l[$k] : $fast <= 0 ? $f_r[$k] : $f_l[$k] + $slow * $first[$k];
    }
    # Seventeen digits carry a double whole.
    return sprintf "flux %.17g %.17g speeds %.17g %.17g wave %.17g %.17g %.17g wave %.17g %.17g %.17g",
        @flux, $slow, $fast, $slow, @first, $fast, @second;
}

print "dambreak: hello 1\n";
STDOUT->flush;
while (my $request = <STDIN>) {
    my (undef, $count) = split ' ', $request;
    print "dambreak: ", answer(split ' ', scalar <STDIN>), "\n" for 1 .. $count;
    print "dambreak: done\n";
    STDOUT->flush;
}
