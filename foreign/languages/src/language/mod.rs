//! A user's source file: what it holds, and how to run it behind glue.

pub(crate) mod signature;
mod spelling;
pub(crate) mod template;

use crate::Settings;
use crate::binding::names::is_dry_tolerance;
use crate::fortran::variables;
use crate::language::signature::{Routine, Type, Variable};
use crate::language::template::{Dialect, Template};
use crate::solver::Launch;
use crate::toolchain::cache::digest;
use crate::toolchain::hosted as compiled;
use crate::{matlab as octave, python};
use dambreak_process::host::variables::Value;
use std::path::PathBuf;

pub(crate) struct Subject {
    pub(crate) dialect: Dialect,
    /// Empty for a Python module.
    pub(crate) path: PathBuf,
    /// The path as the user gave it, or the module's name.
    pub(crate) shown: String,
    /// The other files that are compiled with it.
    pub(crate) sources: Vec<PathBuf>,
    /// Those of its headers and other sources too, each file's in their order.
    pub(crate) routines: Vec<Routine>,
    pub(crate) variables: Vec<Variable>,
    /// The Fortran modules that glue can use.
    pub(crate) modules: Vec<String>,
    pub(crate) uses_numpy: bool,
    /// Whether an Octave file must be run to define its functions.
    pub(crate) is_script: bool,
}

impl Subject {
    pub(crate) fn new(dialect: Dialect, path: PathBuf, shown: &str) -> Self {
        let (sources, routines, variables, modules) = Default::default();
        Self {
            dialect,
            path,
            shown: shown.to_owned(),
            sources,
            routines,
            variables,
            modules,
            uses_numpy: false,
            is_script: false,
        }
    }

    pub(crate) fn own_routines(&self) -> impl Iterator<Item = &Routine> {
        self.routines.iter().filter(|routine| routine.file.file_name() == self.path.file_name())
    }

    /// Each parameter must name a variable, or an argument of the `routine` whose binding was found.
    pub(crate) fn require_known(
        &self,
        routine: Option<&Routine>,
        settings: &Settings,
    ) -> Result<(), String> {
        let mut names = Vec::new();
        for argument in routine.iter().flat_map(|routine| &routine.arguments) {
            let members =
                if let Type::Record(members) = &argument.kind { &members[..] } else { &[] };
            names.extend(members.iter().chain([argument]).map(|argument| argument.name.as_str()));
        }
        variables::require_known(
            &self.variables,
            &names,
            "its arguments or global variables",
            settings,
        )
    }

    /// The real variables that nothing gives a value.
    pub(crate) fn unset(&self, settings: &Settings) -> Result<Vec<String>, String> {
        Ok(variables::for_plain(&self.variables, settings)?.unset)
    }

    pub(crate) fn is_given_gravity(
        &self,
        template: &Template,
        settings: &Settings,
    ) -> Result<bool, String> {
        let slots = variables::for_plain(&self.variables, settings)?.slots;
        Ok(template.uses(&["g"]) || slots.iter().any(|slot| slot.value == Value::Gravity))
    }

    /// The statements with which glue sets global variables. Fortran's are set by address instead.
    fn globals(&self, settings: &Settings) -> Vec<String> {
        let statement = |variable: &Variable| {
            let (name, is_real) = (&variable.name, matches!(variable.kind, Type::Real(_)));
            let given = settings
                .parameters
                .get(name)
                .map(|value| self.dialect.constant(value, &variable.kind));
            let value = given.or((is_real
                && variable.is_zero
                && variables::holds_gravity(variable, &self.variables))
            .then(|| "$g".to_owned()));
            let value = value.or(settings
                .dry_tolerance
                .filter(|_| is_real && is_dry_tolerance(name))
                .map(|depth| format!("{depth:?}")))?;
            Some(if self.dialect == Dialect::Octave {
                format!("global {name}; {name} = {value}")
            } else {
                format!("{name} = {value}")
            })
        };
        self.variables
            .iter()
            .filter(|variable| variable.kind.array().is_none())
            .filter_map(statement)
            .collect()
    }

    /// The glue for `template`. If it is `to_keep`, it names the user's file as the user did.
    pub(crate) fn glue(
        &self,
        template: &Template,
        to_keep: bool,
        settings: &Settings,
    ) -> Result<String, String> {
        let path =
            if to_keep { self.shown.clone() } else { self.path.to_string_lossy().into_owned() };
        Ok(match self.dialect {
            Dialect::Fortran => {
                crate::fortran::glue::glue(template, &self.modules, &self.routines, settings)
            }
            Dialect::C | Dialect::Cpp => crate::c::glue::glue(
                template,
                self.dialect,
                &path,
                &self.globals(settings),
                settings,
            )?,
            Dialect::Python => {
                let origin = if self.path.as_os_str().is_empty() {
                    crate::python::glue::Origin::Module(&self.shown)
                } else {
                    crate::python::glue::Origin::File(&path)
                };
                crate::python::glue::glue(template, &origin, self.uses_numpy, settings)
            }
            Dialect::Octave => crate::matlab::glue::glue(
                template,
                &path,
                self.is_script,
                &self.globals(settings),
                settings,
            ),
        })
    }

    pub(crate) fn launch(
        &self,
        template: &Template,
        settings: &Settings,
    ) -> Result<Launch, String> {
        let glue = self.glue(template, false, settings)?;
        let launch = match self.dialect {
            Dialect::Python => python::launch_glue(self, &glue, settings)?,
            Dialect::Octave => octave::launch_glue(self, &glue)?,
            _ => compiled::launch_glue(self, &glue, settings)?,
        };
        // The glue holds this machine's paths, so the template stands for it.
        let with_call = |code: String| {
            digest(
                [code, format!("{} {:?}", template.call, template.setup)].map(String::into_bytes),
            )
        };
        Ok(Launch { digest: launch.digest.clone().map(with_call), ..launch })
    }
}
