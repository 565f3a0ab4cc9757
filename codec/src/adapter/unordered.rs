/// Encodes a `HashMap` or `HashSet` whose keys are not `Ord`.
///
/// Formats that sort their maps sort these by the keys' encoded bytes.
#[derive(Clone, Copy, Debug)]
pub struct Unordered;
