//! The user's own instances: folders of CSV files.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::{Result, ensure};

use super::case::Case;
use crate::input::Input;
use crate::problem::Problem;

pub(super) fn cases(data: &Path) -> Result<Vec<Case>> {
    let mut folders = fs::read_dir(data)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    folders.push(data.to_owned());
    folders.retain(|folder| folder.join("edges.csv").is_file());
    ensure!(!folders.is_empty(), "neither it nor a folder in it has an edges.csv");
    folders.sort();
    folders.iter().map(|folder| case(&folder.canonicalize()?)).collect()
}

fn case(folder: &Path) -> Result<Case> {
    let edges = folder.join("edges.csv");
    let mut header = Vec::new();
    BufReader::new(File::open(&edges)?).read_until(b'\n', &mut header)?;
    let header = String::from_utf8_lossy(&header).to_lowercase();
    let has = |column| header.split(|c: char| !c.is_alphanumeric()).any(|name| name == column);
    let problem = match (has("weight"), has("cost")) {
        (true, _) => Problem::Matching,
        (_, true) => Problem::EdgeCover,
        _ => Problem::VertexCover,
    };
    let tables = ["vertices", "quotas"].map(|table| (table.to_owned(), folder.join(format!("{table}.csv"))));
    let tables = tables.into_iter().filter(|(_, path)| path.is_file()).collect();
    let input = Input { main: Some(edges), tables, options: Vec::new() };
    let name = format!("own/{}", folder.file_name().unwrap_or_default().display());
    Ok(Case { name, problem, input, recipe: None })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_of_a_users_instance_tells_its_problem() {
        let data = tempfile::tempdir().unwrap();
        for (name, header) in
            [("a", "source,target,Weight"), ("b", "source,target,cost"), ("c", "source,target")]
        {
            fs::create_dir(data.path().join(name)).unwrap();
            fs::write(data.path().join(name).join("edges.csv"), header).unwrap();
        }
        let problems: Vec<_> = cases(data.path()).unwrap().iter().map(|case| case.problem).collect();
        assert_eq!(problems, [Problem::Matching, Problem::EdgeCover, Problem::VertexCover]);
    }
}
