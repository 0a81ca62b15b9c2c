//! Random graphs with the proportions of a real service: about three needs per provider, a few
//! values that many take, small modules, and chains of a bounded length.

use std::ops::Range;

use super::{Graph, Node, random::Random};
use crate::Recipe;

const INPUTS: usize = 4;
/// Layers of full width. The top of the graph adds a few that narrow towards the root.
const LAYERS: usize = 12;
/// How many of the first providers are taken all over the graph, as a pool or a logger is.
const HUBS: usize = 4;
const NEED_COUNTS: [usize; 9] = [1, 1, 1, 2, 2, 3, 4, 6, 8];
/// How many types bear one shared name: mostly two, but `Config` and `Service` are everywhere.
const NAMESAKES: [usize; 8] = [2, 2, 2, 2, 3, 4, 8, 24];
const PER_REQUEST: usize = 10;

impl Graph {
    pub(crate) fn generate(recipe: &Recipe) -> Self {
        let size = usize::from(recipe.size);
        let random = &mut Random(recipe.seed);
        let providers = INPUTS..INPUTS + size;
        let node = |name| Node {
            name,
            input: name < INPUTS,
            ..Node::default()
        };
        let mut graph = Self {
            nodes: (0..providers.end).map(node).collect(),
        };

        if recipe.wide {
            graph.connect_wide(random);
        } else {
            graph.connect_layers(&layers(size), random);
        }
        graph.assign_modules(random);
        graph.share_names(random.share(providers.clone(), recipe.shared_names), random);
        for index in random.share(providers.clone(), recipe.failures) {
            graph.nodes[index].fallible = true;
        }
        for index in random.share(providers, recipe.cleanups) {
            graph.nodes[index].cleanup = true;
        }
        graph
    }

    fn connect_wide(&mut self, random: &mut Random) {
        let root = self.root();
        for index in INPUTS..root {
            self.connect(index, random.within(0..INPUTS));
            self.connect(root, index);
        }
    }

    fn connect_layers(&mut self, layers: &[Range<usize>], random: &mut Random) {
        for index in layers[0].clone() {
            self.connect(index, random.within(0..INPUTS));
        }
        for layer in &layers[1..] {
            for index in layer.clone() {
                for _ in 0..random.pick(&NEED_COUNTS) {
                    let takes_hub = random.within(0..4) == 0;
                    let end = if takes_hub {
                        layer.start.min(INPUTS + HUBS)
                    } else {
                        layer.start
                    };
                    self.connect(index, random.within(INPUTS..end));
                }
            }
        }
        // Whatever nothing takes goes to the next layer, so that the root needs every provider.
        let takers = self.count_takers(&Vec::from_iter(0..self.nodes.len()));
        for pair in layers.windows(2) {
            let untaken = pair[0].clone().filter(|&index| takers[index] == 0);
            for (need, taker) in untaken.zip(pair[1].clone().cycle()) {
                self.connect(taker, need);
            }
        }
    }

    fn connect(&mut self, taker: usize, need: usize) {
        if !self.nodes[taker].deps.contains(&need) {
            self.nodes[taker].deps.push(need);
        }
    }

    fn assign_modules(&mut self, random: &mut Random) {
        let (mut module, mut room) = (0, 0);
        for node in &mut self.nodes[INPUTS..] {
            if room == 0 {
                (module, room) = (module + 1, random.within(1..9));
            }
            node.module = module;
            room -= 1;
        }
    }

    fn share_names(&mut self, mut waiting: Vec<usize>, random: &mut Random) {
        while let Some(first) = waiting.pop() {
            let wanted = random.pick(&NAMESAKES);
            let mut modules = vec![self.nodes[first].module];
            waiting.retain(|&index| {
                let node = &mut self.nodes[index];
                let joins = modules.len() < wanted && !modules.contains(&node.module);
                if joins {
                    node.name = first;
                    modules.push(node.module);
                }
                !joins
            });
        }
    }

    /// Gives `percent` of the providers `Option` needs. The types that nothing provides grow in
    /// number with the graph, since each must be told apart from every provided type.
    pub(crate) fn add_optional_needs(&mut self, percent: u8, seed: u64) {
        let random = &mut Random(seed);
        let providers = self.build_order();
        for (count, at) in random
            .share(0..providers.len(), percent)
            .into_iter()
            .enumerate()
        {
            let node = &mut self.nodes[providers[at]];
            node.optional = node.deps.len().div_ceil(2);
            node.absent = Some(count / 2);
        }
    }

    /// Adds a request, and a chain of providers that need it and the values built at start-up.
    pub(crate) fn add_request(&mut self, seed: u64) {
        let random = &mut Random(seed);
        let shared = self.build_order();
        let module = self
            .nodes
            .iter()
            .map(|node| node.module + 1)
            .max()
            .unwrap_or(0);
        let application = self.root();
        for name in 0..=PER_REQUEST {
            let input = name == 0;
            self.nodes.push(Node {
                module,
                name,
                input,
                per_request: true,
                ..Node::default()
            });
            let index = self.root();
            if !input {
                self.connect(index, index - 1);
                self.connect(index, random.pick(&shared));
            }
        }
        self.connect(self.root(), application);
    }
}

/// The providers of each layer, from the bottom to the root.
fn layers(size: usize) -> Vec<Range<usize>> {
    let mut layers = Vec::new();
    let (mut end, mut width) = (INPUTS + size, 1);
    while end > INPUTS {
        let start = end.saturating_sub(width).max(INPUTS);
        layers.push(start..end);
        (end, width) = (start, (width * 8).min(size.div_ceil(LAYERS)));
    }
    layers.reverse();
    layers
}
