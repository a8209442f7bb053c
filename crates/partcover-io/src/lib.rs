//! File formats in and out.
//!
#![doc = include_str!("../README.md")]

pub mod answer;
mod binding;
mod column;
mod detect;
mod draft;
mod envelope;
mod error;
mod formats;
mod input;
pub mod instance;
mod intern;
mod load;
mod lookalikes;
mod memory;
mod mirror;
mod numbers;
mod output;
mod quotas;
mod reading;
mod roles;
mod rows;
mod short;
mod source;
mod summary;
mod table;
mod text;

pub use envelope::Envelope;
pub use error::{Error, ErrorKind};
pub use input::{Columns, DecimalMark, Format, Input, Problem, QuotaRule, SizeLimits, Syntax};
pub use load::{Loaded, read, read_from};
pub use output::write_file;
pub use reading::ColumnUse;
pub use summary::{ColumnSummary, GroupSummary, Summary};
