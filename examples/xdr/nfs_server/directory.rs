//! One read-only directory, exported as `/export`.

use codec::format::Xdr;
use codec::xdr::ByteString;
use codec::xdr::rpc::{Call, Outcome, Rejection, Server};
use codec::{Codec, Encode};

use crate::nfs3::*;

const EXPORT: &str = "/export";
const XDR: Codec<Xdr> = Codec::new().max_bytes(1 << 20);

/// The directory's file id. Those of its files follow.
const ROOT: u64 = 1;

pub struct Directory {
    /// Names and sizes.
    pub files: Vec<(ByteString, u64)>,
}

impl Directory {
    /// One port serves both programs.
    pub fn server(&self) -> Server<&Self> {
        Server::new(self).codec(XDR).with(MountV3::service()).with(NfsV3::service())
    }

    fn attributes(&self, file_id: u64) -> Option<Attributes> {
        let (r#type, mode, size) = match file_id.checked_sub(ROOT)? {
            0 => (FileType::Directory, 0o555, 4096),
            number => (FileType::Regular, 0o444, self.files.get(number as usize - 1)?.1),
        };
        let time = Time { seconds: 1_700_000_000, nanoseconds: 0 };
        Some(Attributes {
            r#type,
            mode,
            links: 1,
            uid: 0,
            gid: 0,
            size,
            used: size,
            device: [0, 0],
            file_system: 1,
            file_id,
            accessed: time,
            modified: time,
            changed: time,
        })
    }

    fn find(&self, handle: &Handle) -> Option<Attributes> {
        self.attributes(XDR.decode(handle).ok()?)
    }
}

fn handle(file_id: u64) -> Handle {
    Handle(file_id.to_be_bytes().into())
}

fn size_of(value: &impl Encode<Xdr>) -> Outcome<usize> {
    XDR.encoded_len(value).map_err(|_| Rejection::SystemErr)
}

impl MountV3Server for &Directory {
    fn mnt(&mut self, _: &Call, path: Path) -> Outcome<MountResult> {
        Ok(match *path == EXPORT {
            true => MountResult::Ok(Mounted { root: handle(ROOT), auth_flavors: vec![0, 1] }),
            false => MountResult::Default(Status::NoEntry),
        })
    }

    fn export(&mut self, _: &Call) -> Outcome<Exports> {
        Ok(Exports(vec![Export { directory: EXPORT.into(), groups: vec![] }]))
    }
}

impl NfsV3Server for &Directory {
    fn getattr(&mut self, _: &Call, file: Handle) -> Outcome<GetattrResult> {
        Ok(self.find(&file).map_or(GetattrResult::Default(Status::Stale), GetattrResult::Ok))
    }

    fn fsinfo(&mut self, _: &Call, root: Handle) -> Outcome<FsinfoResult> {
        let sizes = TransferSizes { max: 1 << 16, preferred: 1 << 16, multiple: 4096 };
        Ok(FsinfoResult::Ok(FileSystemInfo {
            root: self.find(&root),
            read: sizes,
            write: sizes,
            preferred_listing_size: sizes.preferred,
            max_file_size: u64::MAX,
            clock_step: Time { seconds: 1, nanoseconds: 0 },
            properties: 0,
        }))
    }

    fn readdirplus(&mut self, _: &Call, args: ReaddirplusArgs) -> Outcome<ReaddirplusResult> {
        let directory = self.find(&args.directory);
        let refuse = |status| Ok(ReaddirplusResult::Default(status, directory));
        match directory {
            None => return refuse(Status::Stale),
            Some(found) if found.file_id != ROOT => return refuse(Status::NotADirectory),
            Some(_) => {}
        }
        let mut page = Listing { directory, verifier: [0; 8], entries: vec![], is_complete: true };
        let mut size = size_of(&page)?;
        for (cookie, (name, _)) in (1..).zip(&self.files).skip(args.cookie as usize) {
            let file_id = ROOT + cookie;
            let (attributes, handle) = (self.attributes(file_id), Some(handle(file_id)));
            let entry = Entry { file_id, name: name.clone(), cookie, attributes, handle };
            // Each entry has a word in front that says it is there.
            size += 4 + size_of(&entry)?;
            if size > args.max_reply_bytes.min(1 << 16) as usize {
                page.is_complete = false;
                break;
            }
            page.entries.push(entry);
        }
        match page.is_complete || !page.entries.is_empty() {
            true => Ok(ReaddirplusResult::Ok(page)),
            false => refuse(Status::TooSmall),
        }
    }
}
