//! Glue for a MATLAB function: an Octave script that speaks the protocol.

use super::spelling::Octave;
use crate::binding::variables::by_name;
use crate::language::{Subject, Template, expanded, indented, quoted, statement};

/// Defines the functions of a script.
pub(super) const SCRIPT: &str = "source(db_path);\n";
/// Lets a function that is private, or in a package, reach those round it.
pub(super) const ENCLOSED: &str =
    "addpath(regexprep(fileparts(db_path), '(/private|/[+][^/]*)+$', ''));\n";
/// Defines the local functions of a function file, which no script could call.
pub(super) const LOCAL: &str = r"if isfolder(fullfile(fileparts(db_path), 'private'))
  addpath(fullfile(fileparts(db_path), 'private'));
end
% Outside its file, each function needs an end.
db_text = regexprep(fileread(db_path), '^[ \t]*%[{][ \t\r]*$.*?^[ \t]*%[}]', '', 'lineanchors');
db_starts = [regexp(db_text, '^[ \t]*function\W', 'lineanchors'), numel(db_text) + 1];
for db_k = 2:numel(db_starts)
  db_function = [db_text(db_starts(db_k - 1):db_starts(db_k) - 1), char(10)];
  eval(db_function, 'eval([db_function, ''end''])');
end
";

/// `source` makes the file's functions known.
pub(super) fn glue(template: &Template, path: &str, subject: &dyn Subject, source: &str) -> String {
    let (path, settings) = (quoted(path), subject.settings());
    let plan = template.plan(&Octave, |side, k| format!("db_p({})", 4 * side + k + 1));
    let features: String =
        template.features(settings).iter().map(|word| format!(" {word}")).collect();
    let width = if template.takes_normal() { 11 } else { 9 };

    let tolerance = template.dry_tolerance(settings);
    let mut once = Vec::from_iter(tolerance.map(|depth| format!("db_dry_tolerance = {depth:?}")));
    once.extend(by_name(subject).iter().map(|(name, to)| format!("global {name}; {name} = {to}")));
    let shared = subject.contents().variables.iter().filter(|one| template.mentions(&one.name));
    once.extend(shared.map(|one| format!("global {}", one.name)));
    let once = once.iter().chain(&template.setup).map(|text| statement(&expanded(text)));
    let normal = template.takes_normal().then(|| "dambreak_normal = db_p(10:11);".to_owned());
    let mut each = Vec::from_iter(normal);
    each.extend(plan.scalars.iter().map(|(name, value)| format!("{name} = {value};")));
    each.extend(plan.vectors.iter().map(|(name, all)| format!("{name} = [{}];", all.join("; "))));
    each.extend(
        plan.outputs.iter().map(|(name, n)| format!("{name} = NaN({}, 1);", n.unwrap_or(1))),
    );
    each.push(statement(&expanded(&template.call)));
    let words = |(field, values): &(&str, Vec<String>)| {
        let numbers = " %.17g".repeat(values.len());
        match *field {
            "raw" => {
                format!(" flux 0 0 0{}", " wave %.17g %.17g %.17g %.17g".repeat(values.len() / 4))
            }
            "flux_right" => format!(" right{numbers}"),
            "left_going" => format!(" updates{numbers}"),
            "right_going" => numbers,
            field => format!(" {}{numbers}", field.replace('_', "-")),
        }
    };
    let values: Vec<&str> =
        plan.answer.iter().flat_map(|(_, values)| values).map(String::as_str).collect();
    each.push(format!("db_answer = [{}];", values.join("; ")));
    format!(
        "\
crash_dumps_octave_core(false);
db_path = {path};
if ~is_absolute_filename(db_path)
  db_path = fullfile(fileparts(mfilename('fullpath')), db_path);
end
addpath(fileparts(db_path));
% Octave looks in the current folder before its path, so it must leave one that has files of the same names.
db_shared = intersect(readdir(pwd), readdir(fileparts(db_path)));
if ~all(cellfun('isempty', regexp(db_shared, '^[+@]|[.](m|mex|oct)$', 'once')))
  addpath(pwd);
  cd(fileparts(db_path));
end
{source}printf('dambreak: hello 1{features}\\n');
fflush(stdout);
while ~isempty(fscanf(stdin, '%s', 1))
  db_count = fscanf(stdin, '%d', 1);
  db_g = NaN;
  % A problem is h, hu, hv and the bed on the left, the same on the right, and g.
  for db_p = fscanf(stdin, '%f', [{width}, db_count])
    try
      if db_p(9) ~= db_g
        db_g = db_p(9);
{}      end
{}      if iscomplex(db_answer)
        error('it gave a complex number');
      end
      printf('dambreak:{}\\n', db_answer);
    catch db_error
      printf('dambreak: error %s\\n', strrep(db_error.message, \"\\n\", ' '));
    end
  end
  printf('dambreak: done\\n');
  fflush(stdout);
end
",
        indented(once, 8),
        indented(each, 6),
        plan.answer.iter().map(words).collect::<String>()
    )
}
