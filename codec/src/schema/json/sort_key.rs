//! The order of a map's keys, from their JSON.

use alloc::vec;
use alloc::vec::Vec;

use super::{Cursor, Items, SOME};
use crate::Result;
use crate::schema::plan::Plan;
use crate::schema::plan::op::{Content, Id, Op};

/// It sorts as the value would in Rust.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum SortKey {
    Number(u128),
    Bytes(Vec<u8>),
    List(Vec<SortKey>),
}

/// The key for the next value, which has been read as the step at `id` before.
pub fn sort_key(plan: &Plan, id: Id, json: &mut Cursor<'_>) -> Result<SortKey> {
    let (mut bytes, mut parts) = (Vec::new(), Vec::new());
    match plan.core(id) {
        Op::Bool(_) => return Ok(SortKey::Number(json.flag()?.into())),
        Op::Int(integer) => {
            let is_signed = integer.number.is_signed;
            return Ok(SortKey::Number(json.integer(is_signed)? ^ u128::from(is_signed) << 127));
        }
        Op::Run(run) if matches!(run.content, Content::Bytes | Content::Unknown) => {
            json.hex(&mut bytes)?
        }
        Op::Run(_) | Op::Char(_) => json.byte_text(&mut bytes)?,
        Op::Option { of, .. } => {
            if json.enter(SOME)? {
                parts = vec![sort_key(plan, *of, json)?];
                json.expect("}")?;
            } else if !json.take("null") {
                parts = vec![sort_key(plan, *of, json)?];
            }
            return Ok(SortKey::List(parts));
        }
        op @ (Op::List(_) | Op::Body(_)) => {
            let (mut items, ids) = (Items::array(json)?, op.parts());
            while items.next(json)? {
                parts.push(sort_key(plan, ids[parts.len().min(ids.len() - 1)], json)?);
            }
            return Ok(SortKey::List(parts));
        }
        _ => json.skip().map(drop)?,
    }
    Ok(SortKey::Bytes(bytes))
}
