//! Starting a solver that runs in another process, as its entry describes it.

use dambreak_external::{Code, Parameter, Settings};
use dambreak_harness::gate::config::{self, Entry};
use std::path::Path;
use std::time::Duration;
use toml::Spanned;

/// The hidden subcommand that hosts a compiled solver.
pub(crate) const HOST: &str = "__host";

fn settings(entry: &Entry, directory: &Path) -> Settings {
    let number = |value: &Option<Spanned<f64>>| value.as_ref().map(|value| *value.get_ref());
    let parameter = |(name, value): (&String, &config::Parameter)| {
        let value = match value {
            config::Parameter::Flag(flag) => Parameter::Flag(*flag),
            config::Parameter::Integer(number) => Parameter::Integer(*number),
            config::Parameter::Number(number) => Parameter::Number(*number),
            config::Parameter::Text(text) => Parameter::Text(text.clone()),
        };
        (name.clone(), value)
    };
    let mut settings = Settings::default();
    settings.directory = directory.to_owned();
    // The other settings change only how its answers are judged, not how it is called.
    settings.dry_tolerance = number(&entry.dry_tolerance);
    (settings.tracer, settings.bed, settings.f_waves) = (entry.tracer, entry.bed, entry.f_waves);
    (settings.equations, settings.waves, settings.aux) = (entry.equations, entry.waves, entry.aux);
    (settings.real_kind, settings.batch) = (entry.real_kind, entry.batch);
    (settings.cparam, settings.flags, settings.parameters) = (
        entry.cparam.clone(),
        entry.flags.clone(),
        entry.parameters.iter().map(parameter).collect(),
    );
    settings.sources = entry.sources.iter().map(|source| directory.join(source)).collect();
    (settings.call, settings.setup) = (entry.call.clone(), entry.setup.clone());
    settings.import_all = entry.import_all;
    settings.timeout = number(&entry.timeout).map(Duration::from_secs_f64);
    settings
}

/// Where the code of a foreign `entry` is, and the settings to load it with.
pub(crate) fn locate(entry: &Entry, directory: &Path) -> Result<(Code, Settings), String> {
    let code = match (&entry.command, entry.path.as_deref().unwrap_or_default()) {
        (Some(words), _) => Code::Command(words.clone()),
        (None, path) => {
            Code::parse(path, directory).unwrap_or_else(|| Code::File(directory.join(path)))
        }
    };
    let mut settings = settings(entry, directory);
    settings.host = vec![
        std::env::current_exe()
            .map_err(|error| format!("cannot find this program: {error}"))?
            .into(),
        HOST.into(),
    ];
    Ok((code, settings))
}
