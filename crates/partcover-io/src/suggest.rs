//! Tells from the options and the start of a file that an input is a set cover.

use crate::error::Result;
use crate::instance::{self, JSON_FORMAT};
use crate::reading::Reading;
use crate::roles::Side;
use crate::source::{self, Source};
use crate::text::Text;
use crate::{Format, Input, Problem, detect, main_file, options};

impl Input {
    /// Set cover, if the options or the start of the file show one. A graph suggests no problem.
    ///
    /// Only a regular file is looked into, since looking would use up a pipe. One that cannot be read suggests
    /// nothing, and [`read`](crate::read) says why.
    pub fn suggested_problem(&self) -> Option<Problem> {
        let is_regular = !source::is_standard_stream(&self.edges) && self.edges.is_file();
        let is_set_cover = options::of_set_cover(self).is_some()
            || (is_regular && starts_as_set_cover(self).unwrap_or(false));
        is_set_cover.then_some(Problem::SetCover)
    }
}

fn starts_as_set_cover(input: &Input) -> Result<bool> {
    let mut reading = Reading::new(input);
    (reading.problem, reading.file) = (None, source::display_name(&input.edges));
    let source = Source::new(source::open(&input.edges)?, None, &mut reading)?;
    if instance::is_binary(&source.start) {
        return Ok(instance::is_binary_set_cover(&source.start));
    }
    let text = &mut Text::new(source, input)?;
    let format = input.syntax.format.map_or_else(|| detect::format(text, &mut reading), Ok)?;
    Ok(match format {
        Format::Table => main_file::open_table(text, &mut reading)?.1 == Side::Pairs,
        Format::Json => {
            let start: String = text.rest().split_ascii_whitespace().collect();
            start.contains(JSON_FORMAT) && start.contains("\"sites\":[")
        }
        Format::Pace => detect::is_dominating_set(text.head()),
        _ => matches!(format, Format::HittingSet | Format::OrLibrary | Format::Rail),
    })
}
