//! [`Document`], and how a [`Codec`] makes one.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::decode::Decoder;
use super::encode::Encoder;
use super::file::{Model, VERSION};
use super::plan::op::Id;
use super::plan::{Plan, build};
use super::{Breaks, Fingerprint, Registry, Rules, Schema, Type, compare, fingerprint};
use crate::entry::read_all;
use crate::explain::{Recorder, explanation};
use crate::format::Format;
use crate::io::{Fence, ReadState, Scope, SliceReader};
use crate::limits::Settings;
use crate::{Codec, ContextRef, Error, ErrorKind, Explanation, Reader, Result};

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Describes the bytes that this codec has for a `T`, at its [version](Self::at_version).
    ///
    /// The document takes the codec's limits, and those that attributes draw from its context.
    pub fn schema<T: Schema<F> + ?Sized>(&self) -> Document {
        let mut registry = Registry::new::<F>(self.settings.version, self.scope().context);
        let root = Some(T::describe(&mut registry));
        let Registry { types, formats, .. } = registry;
        let model = Model { codec_schema: VERSION, format: F::NAME.into(), root, types, formats };
        Document { settings: self.settings, ..Document::of(model) }
    }
}

/// A type's bytes in one format, as data. It is cheap to clone.
///
/// Its limits are no part of its JSON, and have the defaults of a [`Codec`]:
///
/// | Setting | Default | Bounds |
/// |---|---|---|
/// | [`max_bytes`](Self::max_bytes) | 1 GiB | a value's bytes, and the JSON that is read for one |
/// | [`max_depth`](Self::max_depth) | 128 | lists, maps and recursive types inside each other |
/// | [`max_alloc`](Self::max_alloc) | 16 MiB + 128 x the input's bytes | the JSON or the bytes that are made |
#[derive(Clone)]
pub struct Document {
    model: Arc<Model>,
    /// A hand-written description may not be sound, and [`Codec::schema`] cannot fail.
    plan: Result<Arc<Plan>>,
    root: Option<Type>,
    settings: Settings,
}

impl Document {
    fn of(mut model: Model) -> Self {
        let plan = build(&model).map(Arc::new);
        Self { root: model.root.take(), model: model.into(), plan, settings: Settings::DEFAULT }
    }

    fn checked(self) -> Result<Self> {
        self.plan()?;
        Ok(self)
    }

    /// A document of `types` in format `F`, for a tool that has them from elsewhere than Rust.
    /// [`with_root`](Self::with_root) chooses the one to use.
    pub fn new<F: Format>(types: BTreeMap<String, Type>) -> Result<Self> {
        let (format, formats) = (F::NAME.into(), [(F::NAME.into(), Rules::of::<F>())].into());
        Self::of(Model { codec_schema: VERSION, format, root: None, types, formats }).checked()
    }

    /// Reads what [`to_json`](Self::to_json) wrote, and checks that it is sound. The text need not
    /// be trusted.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::of(Model::from_json(text)?).checked()
    }

    /// The document as text to commit: it has a version, and a line for each field.
    pub fn to_json(&self) -> String {
        Model { root: self.root.clone(), ..Model::clone(&self.model) }.to_json()
    }

    /// A digest of the layout, which later releases keep. The names of fields and variants are part
    /// of it, and those of types and formats are not.
    pub fn fingerprint(&self) -> Fingerprint {
        let all: Vec<_> = self.types().keys().cloned().map(Type::Named).collect();
        let roots =
            self.root.as_ref().map_or_else(|| all.iter().collect(), |root| Vec::from([root]));
        fingerprint::fingerprint(&self.model, &roots)
    }

    /// The type of its values, unless it is only a list of types.
    pub fn root(&self) -> Option<&Type> {
        self.root.as_ref()
    }

    /// The same document, for values of the type that has `name`.
    pub fn with_root(self, name: &str) -> Result<Self> {
        if !self.types().contains_key(name) {
            let message = format_args!("the schema has no type named {name:?}");
            return Err(Error::formatted(ErrorKind::InvalidValue, message));
        }
        Ok(Self { root: Some(Type::Named(name.into())), ..self })
    }

    /// The types that [`Type::Named`] refers to.
    pub fn types(&self) -> &BTreeMap<String, Type> {
        &self.model.types
    }

    /// The [`Format::NAME`] of its format.
    pub fn format(&self) -> &str {
        &self.model.format
    }

    /// What that format decides.
    pub fn rules(&self) -> &Rules {
        &self.model.formats[&self.model.format]
    }

    /// Its format, and those that [`Type::InFormat`] refers to.
    pub fn formats(&self) -> &BTreeMap<String, Rules> {
        &self.model.formats
    }

    /// The parts that nothing describes, each as its path and what it is.
    pub fn opaque_parts(&self) -> Vec<String> {
        let breaks = self.can_read(self).err();
        breaks
            .iter()
            .flat_map(|breaks| breaks.iter())
            .map(|part| format!("{}: {}", part.path(), part.change()))
            .collect()
    }

    /// `Ok` if all that `writer` can write reads here with the same meaning.
    ///
    /// A rename is compatible, and a name that moves to another place is not. An opaque part is
    /// always reported; see [`Break::is_certain`](super::Break::is_certain). Documents with no root
    /// are compared type by type.
    pub fn can_read(&self, writer: &Self) -> Result<(), Breaks> {
        match (self.plan(), writer.plan()) {
            (Ok(new), Ok(old)) => compare::compare((new, self.root()), (old, writer.root())),
            (Err(error), _) | (_, Err(error)) => Err(Breaks::unsound(&error)),
        }
    }

    /// Decodes a value that takes all of `bytes`, as one line of JSON.
    pub fn decode_to_json(&self, bytes: &[u8]) -> Result<String> {
        let state = self.read_state(bytes.len());
        read_all(SliceReader::<false>::new(bytes, 0, &state), bytes.len(), |reader| {
            self.read(reader, None)
        })
    }

    /// The bytes for the value in `json`. An error's offset is in that text.
    pub fn encode_from_json(&self, json: &str) -> Result<Vec<u8>> {
        if json.len() > self.settings.max_bytes {
            return Err(Fence::max_bytes(0, self.settings.max_bytes).crossed(json.len()).at(0));
        }
        let (plan, (id, name)) = (self.plan()?, self.entry()?);
        Encoder::new(plan, self.settings, json).whole(id, name)
    }

    /// Labels every run of `bytes`, as [`Codec::explain`] does.
    pub fn explain<'a>(&self, bytes: &'a [u8]) -> Explanation<'a> {
        let state = self.read_state(bytes.len());
        explanation(bytes, |recorder| {
            let reader = SliceReader::<false>::new(bytes, 0, &state);
            read_all(reader, bytes.len(), |reader| self.read(reader, Some(recorder))).err()
        })
    }

    /// Sets the most bytes that one value may have, and the most of its JSON that is read.
    #[must_use]
    pub fn max_bytes(mut self, bytes: usize) -> Self {
        self.settings.max_bytes = bytes;
        self
    }

    /// Sets how deep lists, maps and recursive types may nest. Each level has room for four structs,
    /// options and attributes. The default fits a 2 MiB stack.
    #[must_use]
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.settings.max_depth = levels;
        self
    }

    /// Sets the most memory that the JSON or the bytes made for one value may take.
    #[must_use]
    pub fn max_alloc(mut self, bytes: usize) -> Self {
        self.settings.max_alloc = Some(bytes);
        self
    }

    /// As [`Codec::lenient_padding`].
    #[must_use]
    pub fn lenient_padding(mut self) -> Self {
        self.settings.lenient_padding = true;
        self
    }

    /// As [`Codec::lenient_order`].
    #[must_use]
    pub fn lenient_order(mut self) -> Self {
        self.settings.lenient_order = true;
        self
    }

    fn plan(&self) -> Result<&Plan> {
        self.plan.as_deref().map_err(Error::clone)
    }

    /// The root's step, and the name that paths start with.
    fn entry(&self) -> Result<(Id, &str)> {
        let message = "the schema has no root; choose one of its types";
        self.plan()?.entry(self.root()).ok_or_else(|| Error::new(ErrorKind::Unsupported, message))
    }

    pub(super) fn read_state(&self, input_len: usize) -> ReadState<'static> {
        ReadState::new(Scope::new(self.settings, None), input_len)
    }

    pub(super) fn read<'de, R: Reader<'de>>(
        &self,
        reader: &mut R,
        recorder: Option<&core::cell::RefCell<Recorder>>,
    ) -> Result<String> {
        let (plan, (id, name)) = (self.plan()?, self.entry()?);
        Decoder::new(plan, self.settings, recorder).whole(id, name, reader)
    }
}

/// Compares the layouts with all their names, and not the limits.
impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        (&self.root, &self.model) == (&other.root, &other.model)
    }
}

impl Eq for Document {}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json())
    }
}
