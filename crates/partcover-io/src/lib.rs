//! File formats in and out.
//!
#![doc = include_str!("../README.md")]

pub mod answer;
mod binding;
mod bipartite;
mod column;
mod declared;
mod detect;
mod draft;
mod edge_rows;
mod envelope;
mod error;
mod filling;
mod formats;
mod groups;
mod input;
pub mod instance;
mod intern;
mod json_value;
mod load;
mod locks;
mod lookalikes;
mod main_file;
mod matrix;
mod memberships;
mod memory;
mod mirror;
mod numbers;
mod options;
mod output;
mod parsed;
mod quotas;
mod reading;
mod roles;
mod rows;
mod sets;
mod short;
mod source;
mod suggest;
mod summary;
mod table;
mod text;
mod wording;

pub use envelope::Envelope;
pub use error::{Error, ErrorKind, SizeLimit};
pub use input::{Columns, DecimalMark, Format, Input, Problem, QuotaRule, Radius, SizeLimits, Syntax, Zeros};
pub use load::{Loaded, read, read_from};
pub use output::{OutputFile, write_file};
pub use reading::ColumnUse;
pub use sets::geometry::sites_in_reach;
pub use summary::{ColumnSummary, GroupSummary, SetSummary, Summary};
