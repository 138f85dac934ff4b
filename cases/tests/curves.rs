//! Files of points for a channel: read as meant, or refused with the cause.

use dambreak_cases::Channel;
use dambreak_cases::read::from_file;

/// The channel with these `keys`, beside a file `p.csv` that holds `text`.
fn channel(text: &str, keys: &str) -> Result<Channel, String> {
    let folder = tempfile::tempdir().unwrap();
    let case = format!(
        "format_version = 2\n[[channel]]\nname = 'a'\nleft = 'wall'\nright = 'wall'\ntime = 1\n{keys}"
    );
    std::fs::write(folder.path().join("p.csv"), text).unwrap();
    std::fs::write(folder.path().join("a.toml"), case).unwrap();
    from_file(&folder.path().join("a.toml"))
        .map(|mut file| file.channels.remove(0))
        .map_err(|error| error.to_string())
}

fn bed(text: &str, keys: &str) -> Result<Vec<[f64; 2]>, String> {
    let comma = if keys.is_empty() { "" } else { "," };
    let keys = format!("surface = 1e3\nbed = {{ file = 'p.csv'{comma} {keys} }}");
    channel(text, &keys).map(|channel| channel.bed.points().to_vec())
}

#[track_caller]
fn assert_refused(text: &str, keys: &str, words: &[&str]) {
    let why = bed(text, keys).expect_err(text);
    assert!(words.iter().all(|word| why.contains(word)), "{text}\n{why}");
}

#[test]
fn another_unit_or_a_depth_is_refused_until_a_key_says_so() {
    let (feet, depths) = (include_str!("beds/feet.csv"), include_str!("beds/km-depth.csv"));
    assert_refused(feet, "", &["line 1", "is in ft", "unit = \"ft\""]);
    assert_eq!(bed(feet, "unit = 'ft'").unwrap()[1], [30.48, 2.4384]);
    assert_refused(feet, "unit = 'cm'", &["is in ft, but `unit` is cm"]);
    let mixed = "x,z (cm)\n0,0\n10,50\n";
    assert_refused(mixed, "", &["unit = \"cm\"", "x_unit = \"m\""]);
    assert_refused(mixed, "unit = 'cm'", &["x has no unit"]);
    assert_eq!(bed(mixed, "unit = 'cm', x_unit = 'm'").unwrap()[1], [10.0, 0.5]);
    let in_feet = channel(feet, "bed = 'p.csv'\nsurface = 20\ngravity = 32.174").unwrap();
    assert_eq!(in_feet.bed.points()[1], [100.0, 8.0]);

    assert_refused(depths, "", &["is a depth", "depth_below = 0", "is in km", "x_unit = \"km\""]);
    assert_refused(depths, "depth_below = 0", &["x_unit = \"km\""]);
    let read = bed(depths, "depth_below = 1.5, x_unit = 'km'").unwrap();
    assert_eq!(read, [[0.0, -0.5], [1e3, -8.5], [2e3, -23.5], [3e3, -38.5]]);
}

#[test]
fn columns_are_picked_by_their_headings_or_by_keys() {
    let swapped = bed(include_str!("beds/columns-swapped.csv"), "").unwrap();
    assert_eq!(swapped, [[0.0, 0.0], [6.0, 0.1], [9.0, 0.2], [20.0, 0.5]]);
    let four = bed(include_str!("beds/four-columns.csv"), "").unwrap();
    assert_eq!(four, [[0.0, 4.5], [200.0, -3.25], [400.0, -6.5], [600.0, -11.0]]);

    let one = include_str!("beds/one-column.csv");
    assert_refused(one, "", &["no `x`", "spacing = "]);
    assert_eq!(bed(one, "spacing = 25").unwrap()[2], [50.0, -4.7]);
    for text in ["-4,0\n-4,2\n", "bed\n-4,0\n-4,2\n", "\"-4,0\"\n\"-4,2\"\n"] {
        assert_eq!(bed(text, "spacing = 2"), Ok(vec![[0.0, -4.0], [2.0, -4.2]]), "{text}");
    }

    let unnamed = "a,p,c (ft)\n7,0,1\n7,5,2\n";
    assert_refused(unnamed, "", &["x = 1, column = 2"]);
    assert_eq!(bed(unnamed, "x = 'P', column = 1"), Ok(vec![[0.0, 7.0], [5.0, 7.0]]));
    assert_refused(unnamed, "x = 2, column = 'c'", &["is in ft"]);
    assert_refused(unnamed, "x = 'd'", &["`x` names no one column", "a, p, c (ft)"]);
    assert_refused(unnamed, "colum = 1", &["unknown field `colum`"]);
}

#[test]
fn one_file_may_hold_the_bed_the_surface_and_the_discharge() {
    let text = "# Topography: z(x)\n#(i-0.5)*dx \t h[i] \t topo[i] \t q[i] \t topo[i]+h[i] \t topo[i]+hc[i] \t\n  \
                2.5\t 2\t 0.25\t 4.5\t 2.25\t 1.5\t\n  7.5\t 1\t 0.5\t 4.5\t 1.5\t 1.75\t\n";
    let read = channel(text, "bed = 'p.csv'\nsurface = 'p.csv'\ndischarge = 'p.csv'").unwrap();
    assert_eq!(
        [&read.bed, &read.surface, &read.discharge].map(|curve| curve.at(2.5)),
        [0.25, 2.25, 4.5]
    );
    let depths = channel("x,h\n0,1\n1,1\n", "bed = [[0, 0], [1, 0]]\nsurface = 'p.csv'");
    assert!(depths.unwrap_err().contains("`h` does not name the surface"));
}

#[test]
fn every_layout_reads_alike() {
    for text in [
        "0,0.5\n6.5,-1\n20,0",
        "0 0.5\n6.5 -1\n20 0\n",
        "0,0 0,5\n6,5 -1\n20 0\n",
        "sep=;\nX;Bed\n0;0,5\n6,5;-1\n;\n20;0\n",
        "x,bed\n\"0\",\"0,5\"\n\"6,5\",-1\n20,0\n",
        "Weir survey, 2019\n\nRiver km 12\nCHAINAGE (M),BED LEVEL (M AOD)\n\n0,0.5\n,\n6.5,-1\n20,0\n\n",
        "Section 12\n0 0.5\n6.5 -1\n20 0\n",
        "Bed profile of the weir\n0,0.5\n6.5,-1\n20,0\n",
        "x\tz\nm\tm\n0\t0.5\n6.5\t-1\n20\t0\n",
        "  Bed level (m)   Distance (m)\n  -------------   ------------\n  0.5   0\n  -1.0D0   6.5\n  0   20\n",
        "# z, x\n0.5 0\n-1 6.5\n# a remark\n0 20\n",
        ",x,bed,remark\n0,0,0.5,inlet\n1,6.5,-1,\n,x,bed,remark\n2,20,0,\n",
        "x,bed,remark\n0,0.5,inlet\n6.5,-1\n20,0\n",
        ",,\n,0,0.5\n,6.5,-1\n,20,0\n",
        "| x | bed |\n|---|---|\n| 0 | 0.5 |\n| 6.5 | -1 |\n| 20 | 0 |\n",
        "point,x,y,distance,z,depth\nA,9,9,0,0.5,3\nB,8,9,6.5,-1,4\nC,7,9,20,0,3\n",
        "Distance below dam (m),ground surface\n0,0.5\n6.5,-1\n20,0\n",
        "flow distance,bed surface elevation\n0,0.5\n6.5,-1\n20,0\n",
        "# depth-averaged model, 20 ft flume\n0,0.5\n#FIXME!\n6.5,-1\n20,0\n",
        "x,z,bed roughness\n0,0.5,3\n6.5,-1,3\n20,0,3\n",
        "x,thalweg,bank elevation,WS Elev\n0,0.5,3,2\n6.5,-1,3,2\n20,0,3,2\n",
        "x z\n(m) (m)\n0 0.5\n6.5 -1\n20 0\n",
        "weg,wert\n0,0.5\n6.5,-1\n20,0\n",
        "x,y\n0,0.5\n6.5,-1\n20,0\n",
    ] {
        assert_eq!(bed(text, ""), Ok(vec![[0.0, 0.5], [6.5, -1.0], [20.0, 0.0]]), "{text}");
    }
}

#[test]
fn no_row_vanishes_and_nothing_doubtful_is_guessed() {
    assert_refused(
        include_str!("beds/mistyped-first-row.csv"),
        "",
        &["line 2", "`O` is not a number"],
    );
    assert_refused(include_str!("beds/spreadsheet-error.csv"), "", &["line 4", "`#N/A`"]);
    for (above, words) in [
        ("O,0\n", "line 1, column 1: `O,0` may be a title or a mistyped row"),
        ("0\n", "line 1, column 2"),
        ("0.0.1\n", "a mistyped row"),
        ("0;0.1\n", "a mistyped row"),
        ("0m 0.1m\n", "a mistyped row"),
        ("# unit = US survey feet\n", "this file is in ft"),
        ("Bed elevation Distance\n", "do not say which columns"),
        ("about 0,0\n", "a mistyped row"),
        ("#REF!,0\n", "line 1"),
        ("x,bed\n#DIV/0!,#DIV/0!\n", "line 2"),
        ("x,bed\n#BEZUG!,0\n", "line 2"),
        ("x,bed\n#####,0\n", "line 2"),
        ("x,bed\nNaN,0\n", "line 2"),
        ("x,bed\n0,-9999\n", "no data"),
        ("x,bed\n0,0,5\n", "line 2, column 3"),
        ("x,bed\nm,ft\n", "is in ft"),
        ("weg (km),wert\n", "is in km"),
        ("# Elevations in feet\nx,z\n", "line 1, column 2: this file is in ft"),
        ("Depths along the flume\n", "speaks of a depth"),
        ("x,h\n", "`h` is a depth"),
        ("x,stage\n", "`stage` does not name the bed"),
        ("lon,z\n", "do not say which columns"),
        ("x (deg),z\n", "is not a length"),
        ("bed,wert\n", "do not say which columns"),
    ] {
        assert_refused(&format!("{above}1,0.5\n6,0\n9,1\n"), "", &[words]);
    }
    assert_refused("x,bed\n0,1\n5,1\nTotal,2\n", "", &["line 4", "a sum"]);
    for header in ["x,y,z", "River Station,Min Ch El,W.S. Elev", "x,b,z", "Station,x,z"] {
        assert_refused(&format!("{header}\n0,0,1\n3,4,1\n"), "", &["do not say which columns"]);
    }
    assert_refused("bed\n1,5\n2,5\n", "", &["no `x`"]);
    assert_refused("1\n\n2\n3\n", "spacing = 1", &["line 2", "a row is empty"]);
}
