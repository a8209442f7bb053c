//! The user's own names for the columns, and the flags that give them.

/// The column or attribute for each purpose: its name, or in a table its position from 1. `none` says that no
/// column has the purpose.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Columns {
    /// The first end of an edge.
    pub source: Option<String>,
    /// The second end of an edge.
    pub target: Option<String>,
    /// The id of a vertex, a site or an item, in its own table.
    pub id: Option<String>,
    /// The cost of a site, of a vertex (vertex cover) or of an edge (edge cover).
    pub cost: Option<String>,
    /// The profit of an item, of an edge (vertex cover) or of a vertex (edge cover).
    pub profit: Option<String>,
    /// The group of an item, of an edge (vertex cover) or of a vertex (edge cover, `edge_groups_from`).
    pub group: Option<String>,
    /// The weight of an edge (matching).
    pub weight: Option<String>,
    /// How often an edge may be used (matching).
    pub capacity: Option<String>,
    /// The largest degree of a vertex (matching).
    pub b: Option<String>,
    /// The smallest degree of a vertex (matching).
    pub min_degree: Option<String>,
    /// x or longitude.
    pub x: Option<String>,
    /// y or latitude.
    pub y: Option<String>,
    /// The site of a pair.
    pub site: Option<String>,
    /// The item of a pair or of a membership.
    pub item: Option<String>,
    /// The distance of a pair.
    pub distance: Option<String>,
    /// An item's own radius.
    pub radius: Option<String>,
    /// The lock of a site, a vertex or an edge: `in`, `out` or empty.
    pub lock: Option<String>,
    /// Columns of groups besides [`Columns::group`]. An item counts in one group of each.
    pub more_groups: Vec<String>,
    /// Columns that are each a group, and hold what every item earns it.
    pub group_profits: Vec<String>,
}

/// Written out because one flag, `--group-col`, fills two fields.
#[cfg(feature = "clap")]
mod flags {
    use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

    use super::Columns;

    /// The argument's id, its flag, its help, and its field.
    type Flag = (&'static str, &'static str, &'static str, fn(&mut Columns) -> &mut Option<String>);

    const GROUP: &str = "group";
    const GROUP_PROFITS: &str = "group_profits";

    #[rustfmt::skip]
    const FLAGS: [Flag; 17] = [
        ("source", "source-col", "The first end of an edge", |own| &mut own.source),
        ("target", "target-col", "The second end of an edge", |own| &mut own.target),
        ("site_col", "site-col", "The site of a pair", |own| &mut own.site),
        ("item_col", "item-col", "The item of a pair or of a membership", |own| &mut own.item),
        ("id", "id-col", "The id of a vertex, a site or an item", |own| &mut own.id),
        ("cost", "cost-col", "The cost of a site, a vertex (vertex cover) or an edge (edge cover)",
            |own| &mut own.cost),
        ("profit", "profit-col", "The profit of an item, an edge (vertex cover) or a vertex (edge cover)",
            |own| &mut own.profit),
        ("weight", "weight-col", "The weight of an edge (matching)", |own| &mut own.weight),
        ("capacity", "capacity-col", "How often an edge may be used (matching)", |own| &mut own.capacity),
        ("b_col", "b-col", "The largest degree of a vertex (matching)", |own| &mut own.b),
        ("min_degree_col", "min-degree-col", "The smallest degree of a vertex (matching)",
            |own| &mut own.min_degree),
        ("lock_col", "lock-col", "The lock of a site, a vertex or an edge: in, out or empty", |own| &mut own.lock),
        ("distance_col", "distance-col", "The distance or travel time of a pair", |own| &mut own.distance),
        ("radius_col", "radius-col", "An item's own radius", |own| &mut own.radius),
        ("x", "x-col", "x or longitude", |own| &mut own.x),
        ("y", "y-col", "y or latitude", |own| &mut own.y),
        (GROUP, "group-col",
            "The group of an item, an edge (vertex cover) or a vertex (edge cover, --edge-groups-from); \
             repeatable, for groups that overlap",
            |own| &mut own.group),
    ];

    impl Args for Columns {
        fn augment_args(command: Command) -> Command {
            let arg = |id: &'static str, flag: &'static str, help: &'static str| {
                let heading = "Columns (by name, by position from 1, or `none`)";
                Arg::new(id).long(flag).help(help).value_name("NAME").help_heading(heading)
            };
            let action = |id| if id == GROUP { ArgAction::Append } else { ArgAction::Set };
            let help = "Columns that are each a group, and hold what every item earns it";
            let list = arg(GROUP_PROFITS, "group-profit-cols", help).value_name("NAME,...");
            command
                .args(FLAGS.map(|(id, flag, help, _)| arg(id, flag, help).action(action(id))))
                .arg(list.value_delimiter(',').action(ArgAction::Append))
        }

        fn augment_args_for_update(command: Command) -> Command {
            Self::augment_args(command)
        }
    }

    impl FromArgMatches for Columns {
        fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
            let mut columns = Self::default();
            columns.update_from_arg_matches(matches).map(|()| columns)
        }

        fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
            for (id, .., field) in FLAGS {
                if let Some(name) = matches.get_one::<String>(id) {
                    *field(self) = Some(name.clone());
                }
            }
            if let Some(names) = matches.get_many::<String>(GROUP) {
                self.more_groups = names.skip(1).cloned().collect();
            }
            if let Some(names) = matches.get_many::<String>(GROUP_PROFITS) {
                self.group_profits = names.cloned().collect();
            }
            Ok(())
        }
    }
}
