//! The prize-collecting problem as a role for each vertex: left out, covered alone, or paired by an edge.
//!
//! Some optimal cover is a matching plus cheapest edges, so the cheapest plan of roles costs the optimum.
//! A part of a model, with the roles outside it held fixed, is a model again.

use partcover_graph::{Adjacency, EdgeId, Graph, Incidence, VertexId};

use crate::Instance;
use crate::cover::{Cheapest, NEVER};

/// How a vertex is covered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Out,
    /// By its cheapest edge, which gets no credit for its other end.
    Alone,
    /// By this edge of the model, which is also the role of its other end.
    Paired(EdgeId),
}

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// What [`Role::Alone`] costs; [`NEVER`] for disjoint edges, or without a profit.
    pub(super) alone: u64,
    /// At most the group's need.
    pub(super) profit: u64,
    pub(super) group: usize,
}

pub(super) struct Model {
    pub(super) vertices: Vec<Vertex>,
    /// The profit that each group needs.
    pub(super) needs: Vec<u64>,
    /// The vertices of each group that have a profit.
    pub(super) members: Vec<Vec<usize>>,
    /// The edges that are cheaper than covering their ends alone.
    pub(super) graph: Graph,
    pub(super) costs: Vec<u64>,
    /// What each edge is in the instance or model that this one was made from.
    pub(super) origins: Vec<EdgeId>,
    adjacency: Adjacency,
}

impl Model {
    pub(super) fn new(instance: &Instance, cheapest: &Cheapest) -> Self {
        let demands = instance.demands;
        let vertices = (0..demands.item_count()).map(|vertex| Vertex {
            alone: if instance.disjoint { NEVER } else { cheapest.costs[vertex] },
            profit: if cheapest.matters(vertex) { demands.profits()[vertex] } else { 0 },
            group: demands.groups()[vertex].index(),
        });
        let edges =
            instance.graph.edges().zip(instance.costs).map(|((edge, ends), &cost)| (edge, ends, cost));
        Self::build(vertices.collect(), demands.quotas().to_vec(), edges)
    }

    /// What is left to decide on the sorted `region` if `plan`, which pairs no vertex of the region with one
    /// outside, holds elsewhere. Its groups are those of the region, renumbered, and `alone` gives the
    /// cost of covering a vertex without another of the region.
    pub(super) fn part(&self, region: &[usize], plan: &Plan, alone: impl Fn(usize) -> u64) -> Self {
        let mut groups: Vec<usize> = region.iter().map(|&vertex| self.vertices[vertex].group).collect();
        groups.sort_unstable();
        groups.dedup();
        let mut outside: Vec<u64> = groups.iter().map(|&group| plan.covered[group]).collect();
        let mut vertices = Vec::with_capacity(region.len());
        let mut edges = Vec::new();
        for (position, &vertex) in region.iter().enumerate() {
            let group = groups.partition_point(|&group| group < self.vertices[vertex].group);
            vertices.push(Vertex { group, alone: alone(vertex), ..self.vertices[vertex] });
            if plan.roles[vertex] != Role::Out {
                outside[group] -= self.vertices[vertex].profit;
            }
            for (neighbour, edge) in self.edges_at(vertex).filter(|&(neighbour, _)| neighbour < vertex) {
                if let Ok(other) = region[..position].binary_search(&neighbour) {
                    edges.push((
                        edge,
                        [other, position].map(|end| VertexId::new(end as u32)),
                        self.cost(edge),
                    ));
                }
            }
        }
        let needs =
            groups.iter().zip(outside).map(|(&group, outside)| self.needs[group].saturating_sub(outside));
        Self::build(vertices, needs.collect(), edges.into_iter())
    }

    fn build(
        mut vertices: Vec<Vertex>,
        needs: Vec<u64>,
        edges: impl Iterator<Item = (EdgeId, [VertexId; 2], u64)>,
    ) -> Self {
        let mut members = vec![Vec::new(); needs.len()];
        let mut worth = Vec::with_capacity(vertices.len());
        for (index, vertex) in vertices.iter_mut().enumerate() {
            vertex.profit = vertex.profit.min(needs[vertex.group]);
            if vertex.profit == 0 {
                vertex.alone = NEVER;
                worth.push(0);
            } else {
                members[vertex.group].push(index);
                worth.push(vertex.alone);
            }
        }
        let (mut ends, mut costs, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        for (origin, [u, v], cost) in edges {
            if u != v && cost < worth[u.index()].saturating_add(worth[v.index()]) {
                ends.push([u, v]);
                costs.push(cost);
                origins.push(origin);
            }
        }
        let graph = Graph::new(vertices.len(), ends).expect("a subgraph of a graph is a graph");
        Self { adjacency: Adjacency::new(&graph), vertices, needs, members, graph, costs, origins }
    }

    /// A role of this part as a role of the model that it was made from.
    pub(super) fn original(&self, role: Role) -> Role {
        match role {
            Role::Paired(edge) => Role::Paired(self.origins[edge.index()]),
            role => role,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    /// Vertices and edges: what one pass over the model costs.
    pub(super) fn size(&self) -> usize {
        self.vertices.len() + self.costs.len()
    }

    pub(super) fn cost(&self, edge: EdgeId) -> u64 {
        self.costs[edge.index()]
    }

    pub(super) fn ends(&self, edge: EdgeId) -> [usize; 2] {
        self.graph.ends(edge).map(VertexId::index)
    }

    /// The neighbours of a vertex, each with the edge to it.
    pub(super) fn edges_at(&self, vertex: usize) -> impl Iterator<Item = (usize, EdgeId)> {
        let incidences = self.adjacency.at(VertexId::new(vertex as u32));
        incidences.iter().map(|&Incidence { neighbour, edge }| (neighbour.index(), edge))
    }

    /// Every role that a vertex can have.
    pub(super) fn roles(&self, vertex: usize) -> impl Iterator<Item = Role> {
        let alone = (self.vertices[vertex].alone != NEVER).then_some(Role::Alone);
        self.edges_at(vertex).map(|(_, edge)| Role::Paired(edge)).chain(alone).chain([Role::Out])
    }

    /// The vertex that shares its role with this one; itself if none does.
    pub(super) fn mate(&self, vertex: usize, plan: &[Role]) -> usize {
        match plan[vertex] {
            Role::Paired(edge) => self.ends(edge).into_iter().sum::<usize>() - vertex,
            _ => vertex,
        }
    }

    /// What a role adds to a plan's cost. An edge is paid for at its first end.
    pub(super) fn share(&self, vertex: usize, role: Role) -> u64 {
        match role {
            Role::Alone => self.vertices[vertex].alone,
            Role::Paired(edge) if self.ends(edge)[0] == vertex => self.cost(edge),
            _ => 0,
        }
    }
}

/// A plan with its totals.
#[derive(Clone)]
pub(super) struct Plan {
    pub(super) roles: Vec<Role>,
    pub(super) covered: Vec<u64>,
    pub(super) cost: u64,
}

impl Plan {
    pub(super) fn new(model: &Model, roles: Vec<Role>) -> Self {
        let cost = roles.iter().enumerate().map(|(vertex, &role)| model.share(vertex, role)).sum();
        let mut covered = vec![0; model.needs.len()];
        for (vertex, _) in model.vertices.iter().zip(&roles).filter(|(_, role)| **role != Role::Out) {
            covered[vertex.group] += vertex.profit;
        }
        Self { roles, covered, cost }
    }

    /// The roles that some edges of the instance suggest. Edges that this instance lacks are passed over.
    pub(super) fn of_edges(model: &Model, instance: &Instance, edges: &[EdgeId]) -> Self {
        let mut roles = vec![Role::Out; model.len()];
        for &edge in edges.iter().filter(|edge| edge.index() < instance.costs.len()) {
            let ends = instance.graph.ends(edge).map(|end| end.index());
            let own = model.origins.binary_search(&edge).ok().map(|own| EdgeId::new(own as u32));
            let pair = own.filter(|_| ends.iter().all(|&end| !matches!(roles[end], Role::Paired(_))));
            for end in ends {
                match pair {
                    Some(own) => roles[end] = Role::Paired(own),
                    None if roles[end] == Role::Out && model.vertices[end].alone != NEVER => {
                        roles[end] = Role::Alone;
                    }
                    None => {}
                }
            }
        }
        Self::new(model, roles)
    }

    /// Gives a vertex a role and returns its old one. The caller sees to its old and new mates.
    pub(super) fn assign(&mut self, model: &Model, vertex: usize, role: Role) -> Role {
        let old = std::mem::replace(&mut self.roles[vertex], role);
        let Vertex { profit, group, .. } = model.vertices[vertex];
        self.cost = self.cost + model.share(vertex, role) - model.share(vertex, old);
        self.covered[group] += if role == Role::Out { 0 } else { profit };
        self.covered[group] -= if old == Role::Out { 0 } else { profit };
        old
    }

    /// Makes the changes if the plan then costs less and meets the needs of the changed vertices' groups.
    pub(super) fn improve(&mut self, model: &Model, changes: &[(usize, Role)]) -> bool {
        let before = self.cost;
        let old: Vec<Role> = changes.iter().map(|&(vertex, role)| self.assign(model, vertex, role)).collect();
        let better = self.cost < before
            && changes.iter().all(|&(vertex, _)| self.lack(model, model.vertices[vertex].group) == 0);
        if !better {
            for (&(vertex, _), role) in changes.iter().zip(old) {
                self.assign(model, vertex, role);
            }
        }
        better
    }

    /// The profit that a group still needs.
    pub(super) fn lack(&self, model: &Model, group: usize) -> u64 {
        model.needs[group].saturating_sub(self.covered[group])
    }

    pub(super) fn is_feasible(&self, model: &Model) -> bool {
        (0..model.needs.len()).all(|group| self.lack(model, group) == 0)
    }
}
