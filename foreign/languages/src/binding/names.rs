//! What the field's spellings mean.

/// The marks of the left and the right side, the surest first.
const SIDES: [[&str; 2]; 33] = [
    ["left", "right"],
    ["gauche", "droite"],
    ["links", "rechts"],
    ["izq", "der"],
    ["esq", "dir"],
    ["lhs", "rhs"],
    ["prev", "next"],
    ["upstream", "downstream"],
    ["owner", "neighbor"],
    ["owner", "neighbour"],
    ["im1", "i"],
    ["i", "ip1"],
    ["minus", "plus"],
    ["neg", "pos"],
    ["inner", "outer"],
    ["inside", "outside"],
    ["west", "east"],
    ["south", "north"],
    ["below", "above"],
    ["lft", "rgt"],
    ["l", "r"],
    ["int", "ext"],
    ["in", "out"],
    ["in", "ex"],
    ["m", "p"],
    ["n", "p"],
    ["g", "d"],
    ["w", "e"],
    ["s", "n"],
    ["i", "j"],
    ["a", "b"],
    ["1", "2"],
    ["0", "1"],
];
/// How many of those, at the end, may as well number the components of a flux.
const WEAK_SIDES: usize = 6;

/// In lower case, without punctuation or a prefix such as `i_` that marks an input or an output.
fn plain(name: &str) -> String {
    let name = name.rsplit("::").next().unwrap_or(name).to_lowercase();
    let bare = ["i_", "o_", "io_"].into_iter().find_map(|prefix| name.strip_prefix(prefix));
    bare.unwrap_or(&name).replace(|c: char| !c.is_alphanumeric(), "")
}

fn is_one_of(name: &str, words: &str) -> bool {
    let name = plain(name);
    words.split(' ').any(|word| word == name)
}

fn has_one_of(name: &str, parts: &str) -> bool {
    let name = plain(name);
    parts.split(' ').any(|part| name.contains(part))
}

/// If `left` and `right` name one thing on the two sides: how sure the marks are, from 0, and the rest of the name.
pub(crate) fn pair(left: &str, right: &str) -> Option<(usize, String)> {
    let (left, right) = (plain(left), plain(right));
    SIDES.iter().enumerate().find_map(|(rank, [mark, other])| {
        left.rmatch_indices(mark).find_map(|(at, _)| {
            let (before, after) = (&left[..at], &left[at + mark.len()..]);
            (right == [before, other, after].concat()).then(|| (rank, [before, after].concat()))
        })
    })
}

/// Whether the marks of this rank are points of the compass. A cell's east value is its east edge's left state,
/// so they do not settle the sides.
pub(super) fn is_compass(rank: usize) -> bool {
    ["west", "south", "w", "s"].contains(&SIDES[rank][0])
}

/// [`pair`], for outputs, among which `f1` and `f2` are no sides.
pub(super) fn is_output_pair(left: &str, right: &str) -> bool {
    pair(left, right).is_some_and(|(rank, _)| rank < SIDES.len() - WEAK_SIDES)
}

/// The placeholder, less its side, for a scalar called `stem`.
pub(super) fn quantity(stem: &str) -> Option<&'static str> {
    let spellings = [
        ("h", "h d depth dep height waterdepth hauteur tiefe hh"),
        ("u", "u ux un vx vn vel velx xvel uvel velocity velocityx unormal vitesse uu"),
        ("v", "v uy ut vy vt vely yvel vvel velocityy utangent vv"),
        (
            "hu",
            "hu uh q qx qn hux hun m mx mom momx xmom momentum momentumx xmomentum discharge dischargex debit",
        ),
        ("hv", "hv vh qy qt huy hut my momy ymom momentumy ymomentum dischargey"),
        ("b", "b z zb zf bed bot bottom bath bathy bathymetry topo topography fond bedelevation"),
        ("eta", "eta zeta zs w stage surface surf level wse"),
    ];
    spellings.into_iter().find(|(_, words)| is_one_of(stem, words)).map(|(quantity, _)| quantity)
}

/// Whether an array called `stem` may hold a whole state.
pub(super) fn is_state(stem: &str) -> bool {
    stem.is_empty()
        || is_one_of(stem, "q u w v y s qq uu var vars val values cell side sol")
        || has_one_of(stem, "state cons prim")
}

/// Whether that state is likelier to be depth and velocity than depth and momentum.
pub(super) fn is_primitive(stem: &str) -> bool {
    is_one_of(stem, "w v") || has_one_of(stem, "prim")
}

pub(crate) fn is_gravity(name: &str) -> bool {
    is_one_of(
        name,
        "g gr grv gg g0 gacc gconst grav gravi gravit gravite gravity agrav gravconst gravityconstant gravacc gravaccel gravitationalacceleration pesanteur",
    )
}

pub(crate) fn is_dry_tolerance(name: &str) -> bool {
    is_one_of(name, "drytolerance drytol")
}

/// Whether it may be the depth below which a cell is dry.
pub(super) fn is_dry(name: &str) -> bool {
    has_one_of(name, "dry hmin minh mindepth depthmin hsmall htol tolh heps epsh")
}

pub(super) fn is_tolerance(name: &str) -> bool {
    let is_eps = plain(name).starts_with("eps")
        || (plain(name).ends_with("eps") && !has_one_of(name, "step"));
    is_dry(name) || is_eps || has_one_of(name, "tol small tiny thresh cutoff")
}

pub(super) fn is_time_step(name: &str) -> bool {
    is_one_of(name, "dt delt deltat timestep dtdx dtdy dtoverdx dtondx")
}

pub(super) fn is_mesh_ratio(name: &str) -> bool {
    is_time_step(name) && has_one_of(name, "dx dy")
}

/// Whether it is the size of a cell or of an edge.
pub(super) fn is_length(name: &str) -> bool {
    is_one_of(name, "dx dy delx deltax deltay cellsize length edgelength facelength")
}

/// Whether it is no state, but one of the settings that come with one.
pub(super) fn is_setting(name: &str) -> bool {
    is_tolerance(name)
        || is_time_step(name)
        || is_length(name)
        || has_one_of(name, "param config cfg option setting const")
}

/// Whether it stands for the greatest speed in some codes, and for a pure number in others.
pub(super) fn may_be_speed(name: &str) -> bool {
    is_one_of(name, "alpha lambda lam lamb")
}

/// The placeholder for a speed that is handed in.
pub(super) fn given_speed(name: &str) -> Option<&'static str> {
    let is = |mark: &str| {
        ["s", "l", "lam", "lambda", "speed"].iter().any(|stem| {
            [[stem, &mark], [&mark, stem]].iter().any(|[a, b]| plain(name) == format!("{a}{b}"))
        })
    };
    match name {
        _ if is("min") => Some("$s_l"),
        _ if is_max_speed(name)
            || may_be_speed(name)
            || is("max")
            || is_one_of(name, "cmax bmax") =>
        {
            Some("$speed")
        }
        _ => None,
    }
}

/// The placeholder, less its side, for a pair that is worked out from the states and handed in; and what that is.
pub(super) fn given(stem: &str, left: &str) -> Option<(&'static str, &'static str)> {
    // Kurganov's a⁻ and a⁺ are speeds.
    let stem = if is_one_of(left, "am aminus aneg") { "s" } else { stem };
    let spellings = [
        ("f flux", "f", "the physical fluxes"),
        ("c a cel celerity", "c", "the celerities"),
        ("s lam lambda speed", "s", "the least u - c and the greatest u + c"),
    ];
    spellings
        .into_iter()
        .find(|(words, ..)| is_one_of(stem, words))
        .map(|(_, name, what)| (name, what))
}

/// The place of a member that has no name but for that.
pub(super) fn place(name: &str) -> Option<usize> {
    ["x first 0", "y second 1", "z 2", "w 3"].iter().position(|words| is_one_of(name, words))
}

/// The placeholder for a component of the edge's normal.
pub(super) fn normal_component(name: &str) -> Option<&'static str> {
    let spellings = [
        (
            "$nx",
            "nx n1 xn xnn vnx enx xnorm xnormal normx normalx cn cs cos cosa cosn cost cosine costheta cosphi cosalpha",
        ),
        (
            "$ny",
            "ny n2 yn ynn vny eny ynorm ynormal normy normaly sn sin sina sinn sint sine sintheta sinphi sinalpha",
        ),
    ];
    spellings.into_iter().find(|(_, words)| is_one_of(name, words)).map(|(component, _)| component)
}

pub(super) fn is_normal(name: &str) -> bool {
    is_one_of(name, "n nn nv nrm nvec nhat norm normal normale")
}

pub(super) fn is_equation_count(name: &str) -> bool {
    is_one_of(name, "meqn neq neqn neqs nvar nvars numeqn ncomp")
}

pub(super) fn is_edge_count(name: &str) -> bool {
    is_one_of(name, "n ne nf count size len nedge nedges numedges nface nfaces numfaces")
}

/// Whether it counts the cells or the edges of a grid.
pub(super) fn is_count(name: &str) -> bool {
    is_edge_count(name)
        || is_one_of(name, "nx ny ns nc ni nj m mx im imax nn npts npoints nnodes")
        || has_one_of(name, "cells ncell numstates")
}

pub(super) fn is_index(name: &str) -> bool {
    is_one_of(name, "i j k ii idx index iface iedge icell")
}

pub(super) fn is_direction(name: &str) -> bool {
    is_one_of(name, "dir idir direction axis ixy dim")
}

/// Whether it is named as a flux, or as a component of one.
pub(super) fn is_flux(name: &str) -> bool {
    is_one_of(name, "f fh fq fhu f1 f2 fx flx flu flujo fluxo flusso fluss")
        || has_one_of(name, "flux")
}

/// Whether an argument of no declared type is there to be filled.
pub(super) fn is_result(name: &str) -> bool {
    is_one_of(name, "f out res result") || has_one_of(name, "flux")
}

/// Whether a routine is named as a Riemann solver is.
pub(crate) fn is_solver(name: &str) -> bool {
    let is_short = |word: &str| is_one_of(word, "roe vfroe llf lf rus rp rpn rpt");
    // A capital after a small letter starts a word.
    let parted = name.chars().zip(name.chars().skip(1).chain(['_']));
    let parted = String::from_iter(
        parted
            .flat_map(|(c, next)| {
                [Some(c), (c.is_lowercase() && next.is_uppercase()).then_some('_')]
            })
            .flatten(),
    );
    has_one_of(
        name,
        "hll rusanov riemann godunov friedrich kurg numflux numericalflux fwave netupdate dambreaksolve",
    ) || parted.split(|c: char| !c.is_alphabetic()).any(is_short)
}

/// Whether an output may stay unwritten: a status, or a time step that is only ever lowered.
pub(super) fn is_side_effect(name: &str) -> bool {
    plain(name).starts_with("dt") || has_one_of(name, "err stat info")
}

/// The component of a flux that a scalar's name states.
pub(super) fn component(name: &str, is_member: bool) -> Option<usize> {
    let spellings = [
        "fh fluxh hflux fmass mass massflux fluxmass",
        "fhu fluxhu huflux fmom momflux fluxmom",
        "fhv fluxhv hvflux",
    ];
    // A flux may be of the same type as a state.
    let held = ["h", "hu", "hv"].into_iter().position(|word| is_member && is_one_of(name, word));
    held.or(spellings.into_iter().position(|words| is_one_of(name, words)))
}

/// Whether `slow` and `fast` name the slowest and the fastest speed.
pub(super) fn is_speed_pair(slow: &str, fast: &str) -> bool {
    let marked = [["min", "max"], ["slow", "fast"], ["lo", "hi"]]
        .into_iter()
        .any(|[a, b]| has_one_of(slow, a) && has_one_of(fast, b));
    let stems = "s c a lam lambda speed wavespeed speeds";
    marked || pair(slow, fast).is_some_and(|(_, stem)| is_one_of(&stem, stems))
}

pub(super) fn is_max_speed(name: &str) -> bool {
    is_one_of(name, "smax amax maxs lmax lambdamax maxlambda speed wavespeed")
        || (has_one_of(name, "max") && has_one_of(name, "speed"))
}

/// Whether an output belongs to the inside of the solution, however like a flux or a speed it behaves.
pub(super) fn is_inner(name: &str) -> bool {
    has_one_of(name, "star mid avg hat") || (has_one_of(name, "wave") && !has_one_of(name, "speed"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sides_are_read_in_the_fields_spellings_and_never_backwards() {
        for (left, right, stem) in [
            ("hL", "hR", "h"),
            ("h_left", "h_right", "h"),
            ("hm", "hp", "h"),
            ("q_in", "q_out", "q"),
            ("HG", "HD", "h"),
            ("i_huLeft", "i_huRight", "hu"),
            ("left_depth", "right_depth", "depth"),
            ("vel_l", "vel_r", "vel"),
            ("u1", "u2", "u"),
        ] {
            assert_eq!(pair(left, right).unwrap().1, stem);
            assert_eq!(pair(right, left), None);
        }
    }
}
