//! The readers and writers, used through the public API.

mod answers;
#[allow(unreachable_pub, reason = "it is also the library of the fuzz targets")]
mod checks;
mod columns;
mod containers;
mod formats;
mod headers;
mod instances;
mod limits;
mod matrices;
mod mutations;
mod output;
mod overlaps;
mod places;
mod quotas;
mod sets;
mod sides;
mod tables;

use std::path::{Path, PathBuf};

use partcover_graph::{Amounts, Labels};
use partcover_io::{Error, Format, Input, Loaded, Problem, read_from};
use tempfile::TempDir;

/// An input under construction, with a folder for its tables.
struct Case {
    input: Input,
    folder: TempDir,
}

fn case(problem: impl Into<Option<Problem>>) -> Case {
    let mut input = Input::new("edges");
    input.problem = problem.into();
    Case { input, folder: TempDir::new().unwrap() }
}

impl Case {
    fn with(mut self, change: impl FnOnce(&mut Input)) -> Self {
        change(&mut self.input);
        self
    }

    fn vertices(mut self, table: &str) -> Self {
        self.input.vertices = Some(self.file("vertices.csv", table));
        self
    }

    fn quotas(mut self, table: &str) -> Self {
        self.input.quotas = Some(self.file("quotas.csv", table));
        self
    }

    fn sites(mut self, table: &str) -> Self {
        self.input.sites = Some(self.file("sites.csv", table));
        self
    }

    fn items(mut self, table: &str) -> Self {
        self.input.items = Some(self.file("items.csv", table));
        self
    }

    fn memberships(mut self, table: &str) -> Self {
        self.input.memberships = Some(self.file("memberships.csv", table));
        self
    }

    fn radius(self, radius: &str) -> Self {
        self.with(|input| input.radius = Some(radius.parse().unwrap()))
    }

    fn format(self, format: Format) -> Self {
        self.with(|input| input.syntax.format = Some(format))
    }

    fn bipartite(self) -> Self {
        self.with(|input| input.syntax.bipartite = true)
    }

    fn quota(self, rule: &str) -> Self {
        self.with(|input| input.quota.push(rule.parse().unwrap()))
    }

    fn file(&self, name: &str, content: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    /// An input that names no file of edges has none.
    fn try_read(&self, edges: impl AsRef<[u8]>) -> Result<Loaded, Error> {
        if self.input.edges.as_os_str().is_empty() {
            return partcover_io::read(&self.input);
        }
        read_from(&self.input, edges.as_ref())
    }

    /// Reads, and expects no warning.
    #[track_caller]
    fn read(&self, edges: impl AsRef<[u8]>) -> Loaded {
        let loaded = self.try_read(&edges);
        let shown = String::from_utf8_lossy(&edges.as_ref()[..edges.as_ref().len().min(300)]);
        let loaded = loaded.unwrap_or_else(|error| panic!("{error} in {shown:?}"));
        assert!(loaded.warnings.is_empty(), "{:?} in {shown:?}", loaded.warnings);
        loaded
    }

    #[track_caller]
    fn warns(&self, edges: impl AsRef<[u8]>, part: &str) -> Loaded {
        let loaded = self.try_read(edges).unwrap();
        assert!(
            loaded.warnings.iter().any(|text| text.contains(part)),
            "no {part:?} in {:?}",
            loaded.warnings
        );
        loaded
    }

    #[track_caller]
    fn refuses(&self, edges: impl AsRef<[u8]>, parts: &[&str]) -> Error {
        let Err(error) = self.try_read(edges) else { panic!("no error with {parts:?}") };
        assert!(parts.iter().all(|part| error.to_string().contains(part)), "no {parts:?} in: {error}");
        error
    }
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files")
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(fixtures().join(name)).unwrap()
}

fn name(text: &str) -> Option<String> {
    Some(text.to_owned())
}

/// Such as `a-b b-c`.
fn edges(loaded: &Loaded) -> String {
    let network = &loaded.network;
    let edge =
        |ends: &[partcover_graph::VertexId; 2]| ends.map(|end| network.names.get(end.index())).join("-");
    network.graph.all_ends().iter().map(edge).collect::<Vec<_>>().join(" ")
}

/// Such as `a-b:5 b-c:6`, or `a-b b-c` without weights.
fn weighted(loaded: &Loaded) -> String {
    let Some(weights) = &loaded.network.edges.weight else { return edges(loaded) };
    let all = edges(loaded);
    let edges = all.split(' ').enumerate().map(|(at, edge)| format!("{edge}:{}", weights.get(at)));
    edges.collect::<Vec<_>>().join(" ")
}

/// Each item with its sites, such as `x:A,B y:`.
fn covers(loaded: &Loaded) -> String {
    let (sites, items) = (&loaded.network.names, loaded.network.items.as_ref().unwrap());
    let item = |(item, own): (partcover_graph::ItemId, &[partcover_graph::SiteId])| {
        let own: Vec<_> = own.iter().map(|site| sites.get(site.index())).collect();
        format!("{}:{}", items.names.get(item.index()), own.join(","))
    };
    items.sets.items().map(item).collect::<Vec<_>>().join(" ")
}

/// Such as `In - Out`.
fn locks(loaded: &Loaded) -> String {
    let locks = loaded.network.vertices.lock.iter().flatten();
    locks.map(|lock| lock.map_or("-".into(), |lock| format!("{lock:?}"))).collect::<Vec<_>>().join(" ")
}

fn amounts(column: &Option<Amounts>) -> String {
    column.clone().map(|amounts| Vec::from(amounts).join(" ")).unwrap_or_default()
}

fn groups(column: &Option<Labels>) -> String {
    let names =
        column.iter().flat_map(|labels| labels.groups.iter().map(|group| labels.names.get(group.index())));
    names.collect::<Vec<_>>().join(" ")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
