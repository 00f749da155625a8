//! The settings of one `:parameter`, and their checks.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use stillpage_sdk::{Function, Object, Pattern, Problem};

use crate::paging::Paging;
use crate::template;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Parameter {
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    pub pattern: String,
    pub url: Option<String>,
    pub file: Option<String>,
    #[serde(default)]
    pub headers: BTreeMap<String, String>,
    /// Turns each reply into what `resultsPath` and `property` read.
    pub results_handler: Option<Function>,
    pub results_path: Option<String>,
    pub property: Option<String>,
    pub paging: Option<Paging>,
    pub retries: Option<u32>,
    pub concurrency: Option<std::num::NonZeroU32>,
    pub timeout_ms: Option<u32>,
    /// Scully's Node HTTP agent, which has no meaning here.
    #[serde(rename = "agent")]
    _agent: Option<IgnoredAny>,
}

impl Parameter {
    /// Where the rows come from. With none, the value is in the previous parameter's row.
    pub fn location(&self) -> Option<&str> {
        self.url.as_deref().or(self.file.as_deref()).map(str::trim)
    }

    /// The content type of replies that are handed on as text. Only a handler can find rows in one.
    pub fn text_type(&self) -> Option<&str> {
        let expected = self.headers.get("expectedContentType").map(String::as_str);
        expected.filter(|name| *name != "application/json" && self.results_handler.is_some())
    }

    fn faults(&self, earlier: &[&str]) -> Vec<(&'static str, String)> {
        let mut faults = Vec::new();
        let key = if self.url.is_some() { ".url" } else { ".file" };
        if self.url.is_some() && self.file.is_some() {
            faults.push((".file", "set \"url\" or \"file\", not both".to_owned()));
        }
        if self.location().is_none() && earlier.is_empty() {
            let message = "the first parameter needs a \"url\" or a \"file\"";
            faults.push(("", message.to_owned()));
        }
        for name in template::names(self.location().unwrap_or_default()) {
            if !earlier.contains(&name) {
                faults.push((key, format!("${{{name}}} is not an earlier parameter")));
            }
        }
        if let Some(paging) = &self.paging {
            let fault = match self.url {
                Some(_) => paging.fault(),
                None => Some("paging needs a \"url\""),
            };
            faults.extend(fault.map(|message| (".paging", message.to_owned())));
        }
        faults
    }
}

/// The settings of each of the pattern's parameters, left to right, or everything wrong with them.
pub fn read(pattern: &Pattern, config: &Object) -> Result<Vec<Parameter>, Vec<Problem>> {
    let names: Vec<&str> = pattern.parameters().collect();
    let mut parameters = Vec::new();
    let mut problems = Vec::new();
    for (index, &name) in names.iter().enumerate() {
        let Some(entry) = config.get(name) else {
            let source = if index == 0 {
                "\"url\": \"https://…\", "
            } else {
                ""
            };
            let message = format!(
                ":{name} has no source. Add \"{name}\": {{ {source}\"property\": \"{name}\" }}"
            );
            problems.push(Problem::new("", message));
            continue;
        };
        match serde_path_to_error::deserialize::<_, Parameter>(entry) {
            Ok(mut parameter) => {
                parameter.name = name.to_owned();
                parameter.pattern = pattern.as_str().to_owned();
                let faults = parameter.faults(&names[..index]).into_iter();
                problems.extend(faults.map(|(key, why)| Problem::new(format!("{name}{key}"), why)));
                parameters.push(parameter);
            }
            Err(error) => {
                let key = format!("{name}.{}", error.path());
                let message = error.inner().to_string();
                problems.push(Problem::new(key.trim_end_matches('.'), message));
            }
        }
    }
    if problems.is_empty() {
        Ok(parameters)
    } else {
        Err(problems)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn every_fault_is_reported_at_its_key() {
        let config = json!({ "a": { "url": "/x/${b}" }, "b": { "url": "/y", "paging": {} } });
        let problems = read(&Pattern::new("/:a/:b/:c"), config.as_object().unwrap()).unwrap_err();
        let keys: Vec<_> = problems.iter().map(Problem::key).collect();
        assert_eq!(keys, ["a.url", "b.paging", ""]);
    }
}
