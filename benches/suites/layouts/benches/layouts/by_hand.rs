//! Our own types, read and written by hand: with the same checks, but no limits and no error paths.

use layout_examples::bitcoin::{Block, Header, Input, Marker, Output, Transaction};
use layout_examples::packets::{
    Application, Ethernet, Ipv4, Leap, Mode, Network, Ntp, Transport, Udp,
};

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes;
        (bytes, self.0) = self.0.split_first_chunk()?;
        Some(*bytes)
    }

    fn bytes(&mut self, len: usize) -> Option<&'a [u8]> {
        self.0.split_off(..len)
    }

    fn count(&mut self) -> Option<usize> {
        let (count, least) = match self.array()? {
            [253] => (u16::from_le_bytes(self.array()?).into(), 253),
            [254] => (u32::from_le_bytes(self.array()?).into(), 1 << 16),
            [255] => (u64::from_le_bytes(self.array()?), 1 << 32),
            [small] => return Some(small.into()),
        };
        usize::try_from(count).ok().filter(|_| count >= least)
    }

    fn script(&mut self) -> Option<Vec<u8>> {
        let len = self.count()?;
        self.bytes(len).map(<[u8]>::to_vec)
    }

    fn list<T>(
        &mut self,
        count: Option<usize>,
        read: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let count = count.or_else(|| self.count()).filter(|&count| count <= self.0.len())?;
        let mut items = Vec::with_capacity(count);
        for _ in 0..count {
            items.push(read(self)?);
        }
        Some(items)
    }
}

pub fn read_frame(bytes: &[u8]) -> Option<Ethernet<'_>> {
    let mut input = Cursor(bytes);
    let (destination, source, ether_type) =
        (input.array()?, input.array()?, u16::from_be_bytes(input.array()?));
    let payload = match ether_type {
        0x0800 => Network::Ipv4(read_ipv4(&mut input)?),
        _ => Network::Other(std::mem::take(&mut input.0)),
    };
    Some(Ethernet { destination, source, ether_type, payload, filler: input.0 })
}

fn read_ipv4<'a>(input: &mut Cursor<'a>) -> Option<Ipv4<'a>> {
    let head: [u8; 20] = input.array()?;
    let word = |at: usize| u16::from_be_bytes([head[at], head[at + 1]]);
    let (header_length, total_length, fragment) = (u16::from(head[0] & 15), word(2), word(6));
    let options = input.bytes(usize::from(header_length.checked_sub(5)? * 4))?;
    let content = input.bytes(total_length.checked_sub(header_length * 4)?.into())?;
    let payload = match head[9] == 17 && fragment & 0x3fff == 0 {
        true => Transport::Udp(read_udp(content)?),
        false => Transport::Other(content),
    };
    (head[0] >> 4 == 4).then_some(Ipv4 {
        version: 4,
        header_length,
        dscp: head[1] >> 2,
        ecn: head[1] & 3,
        total_length,
        identification: word(4),
        reserved: fragment & 0x8000 != 0,
        dont_fragment: fragment & 0x4000 != 0,
        more_fragments: fragment & 0x2000 != 0,
        fragment_offset: fragment & 0x1fff,
        time_to_live: head[8],
        protocol: head[9],
        checksum: word(10),
        source: head[12..16].try_into().ok()?,
        destination: head[16..].try_into().ok()?,
        options,
        payload,
    })
}

fn read_udp(bytes: &[u8]) -> Option<Udp<'_>> {
    let (head, content) = bytes.split_first_chunk::<8>()?;
    let [source_port, destination_port, length, checksum] =
        [0, 2, 4, 6].map(|at| u16::from_be_bytes([head[at], head[at + 1]]));
    let payload = match source_port.min(destination_port) {
        123 => Application::Ntp(read_ntp(content)?),
        _ => Application::Other(content),
    };
    (usize::from(length) == bytes.len()).then_some(Udp {
        source_port,
        destination_port,
        length,
        checksum,
        payload,
    })
}

fn read_ntp(bytes: &[u8]) -> Option<Ntp<'_>> {
    use Mode::*;

    let (head, extensions) = bytes.split_first_chunk::<48>()?;
    let mut head = Cursor(head);
    let [flags, stratum, poll, precision] = head.array()?;
    Some(Ntp {
        leap: [Leap::NoWarning, Leap::SecondAdded, Leap::SecondRemoved, Leap::Unsynchronized]
            [usize::from(flags >> 6)],
        version: flags >> 3 & 7,
        mode: [
            Reserved,
            SymmetricActive,
            SymmetricPassive,
            Client,
            Server,
            Broadcast,
            Control,
            Private,
        ][usize::from(flags & 7)],
        stratum,
        poll: poll as i8,
        precision: precision as i8,
        root_delay: u32::from_be_bytes(head.array()?),
        root_dispersion: u32::from_be_bytes(head.array()?),
        reference_id: head.array()?,
        reference_time: u64::from_be_bytes(head.array()?),
        origin_time: u64::from_be_bytes(head.array()?),
        receive_time: u64::from_be_bytes(head.array()?),
        transmit_time: u64::from_be_bytes(head.array()?),
        extensions,
    })
}

/// Appends pieces of fixed size as one, with a single check for room.
macro_rules! put {
    ($output:expr, $len:literal, $($piece:expr),+) => {{
        let (mut bytes, mut at) = ([0; $len], 0);
        $(
            let piece = $piece;
            bytes[at..at + piece.len()].copy_from_slice(&piece);
            at += piece.len();
        )+
        $output.extend_from_slice(&bytes[..at]);
    }};
}

fn put_any(output: &mut Vec<u8>, bytes: &[u8]) {
    if !bytes.is_empty() {
        output.extend_from_slice(bytes);
    }
}

pub fn write_frame(frame: &Ethernet, output: &mut Vec<u8>) -> Option<()> {
    put!(output, 14, frame.destination, frame.source, frame.ether_type.to_be_bytes());
    match (&frame.payload, frame.ether_type == 0x0800) {
        (Network::Ipv4(ip), true) => write_ipv4(ip, output)?,
        (Network::Other(bytes), false) => put_any(output, bytes),
        _ => return None,
    }
    put_any(output, frame.filler);
    Some(())
}

fn write_ipv4(ip: &Ipv4, output: &mut Vec<u8>) -> Option<()> {
    let fits = ip.version == 4
        && ip.header_length < 16
        && ip.dscp < 64
        && ip.ecn < 4
        && ip.fragment_offset < 0x2000;
    (fits && 20 + ip.options.len() == 4 * usize::from(ip.header_length)).then_some(())?;
    let flags = u16::from(ip.reserved) << 15
        | u16::from(ip.dont_fragment) << 14
        | u16::from(ip.more_fragments) << 13;
    let (start, fragment) = (output.len(), flags | ip.fragment_offset);
    put!(
        output,
        20,
        [0x40 | ip.header_length as u8, ip.dscp << 2 | ip.ecn],
        ip.total_length.to_be_bytes(),
        ip.identification.to_be_bytes(),
        fragment.to_be_bytes(),
        [ip.time_to_live, ip.protocol],
        ip.checksum.to_be_bytes(),
        ip.source,
        ip.destination
    );
    put_any(output, ip.options);
    match (&ip.payload, ip.protocol == 17 && fragment & 0x3fff == 0) {
        (Transport::Udp(udp), true) => write_udp(udp, output)?,
        (Transport::Other(bytes), false) => put_any(output, bytes),
        _ => return None,
    }
    (output.len() - start == usize::from(ip.total_length)).then_some(())
}

fn write_udp(udp: &Udp, output: &mut Vec<u8>) -> Option<()> {
    let start = output.len();
    put!(
        output,
        8,
        udp.source_port.to_be_bytes(),
        udp.destination_port.to_be_bytes(),
        udp.length.to_be_bytes(),
        udp.checksum.to_be_bytes()
    );
    match (&udp.payload, udp.source_port.min(udp.destination_port) == 123) {
        (Application::Ntp(ntp), true) if ntp.version < 8 => {
            put!(
                output,
                48,
                [
                    (ntp.leap as u8) << 6 | ntp.version << 3 | ntp.mode as u8,
                    ntp.stratum,
                    ntp.poll as u8,
                    ntp.precision as u8
                ],
                ntp.root_delay.to_be_bytes(),
                ntp.root_dispersion.to_be_bytes(),
                ntp.reference_id,
                ntp.reference_time.to_be_bytes(),
                ntp.origin_time.to_be_bytes(),
                ntp.receive_time.to_be_bytes(),
                ntp.transmit_time.to_be_bytes()
            );
            put_any(output, ntp.extensions);
        }
        (Application::Other(bytes), false) => put_any(output, bytes),
        _ => return None,
    }
    (output.len() - start == usize::from(udp.length)).then_some(())
}

pub fn read_block(bytes: &[u8]) -> Option<Block<Vec<u8>>> {
    let input = &mut Cursor(bytes);
    let header = Header {
        version: i32::from_le_bytes(input.array()?),
        previous: input.array()?,
        merkle_root: input.array()?,
        time: u32::from_le_bytes(input.array()?),
        bits: u32::from_le_bytes(input.array()?),
        nonce: u32::from_le_bytes(input.array()?),
    };
    let transactions = input.list(None, read_transaction)?;
    input.0.is_empty().then_some(Block { header, transactions })
}

fn read_transaction(input: &mut Cursor) -> Option<Transaction<Vec<u8>>> {
    let version = i32::from_le_bytes(input.array()?);
    let marker = match input.count()? {
        0 if input.array()? == [1] => Marker { has_witnesses: true, inputs: input.count()? },
        0 => return None,
        inputs => Marker { has_witnesses: false, inputs },
    };
    let inputs = input.list(Some(marker.inputs), |input| {
        let (previous_id, previous_index) = (input.array()?, u32::from_le_bytes(input.array()?));
        Some(Input {
            previous_id,
            previous_index,
            script: input.script()?,
            sequence: u32::from_le_bytes(input.array()?),
        })
    })?;
    let outputs = input.list(None, |input| {
        Some(Output { satoshis: u64::from_le_bytes(input.array()?), script: input.script()? })
    })?;
    let witnesses = match marker.has_witnesses {
        true => Some(input.list(Some(marker.inputs), |input| input.list(None, Cursor::script))?),
        false => None,
    };
    Some(Transaction {
        version,
        marker,
        inputs,
        outputs,
        witnesses,
        lock_time: u32::from_le_bytes(input.array()?),
    })
}

fn put_count(output: &mut Vec<u8>, count: usize) {
    match count {
        ..253 => output.push(count as u8),
        253..0x1_0000 => put!(output, 3, [253], (count as u16).to_le_bytes()),
        _ => put!(output, 5, [254], (count as u32).to_le_bytes()),
    }
}

fn put_script(output: &mut Vec<u8>, script: &[u8]) {
    put_count(output, script.len());
    put_any(output, script);
}

pub fn write_block(
    Block { header, transactions }: &Block<Vec<u8>>,
    output: &mut Vec<u8>,
) -> Option<()> {
    put!(
        output,
        80,
        header.version.to_le_bytes(),
        header.previous,
        header.merkle_root,
        header.time.to_le_bytes(),
        header.bits.to_le_bytes(),
        header.nonce.to_le_bytes()
    );
    put_count(output, transactions.len());
    for Transaction { version, marker, inputs, outputs, witnesses, lock_time } in transactions {
        let stacks = witnesses.as_ref().map(Vec::len);
        (inputs.len() == marker.inputs && stacks == marker.has_witnesses.then_some(marker.inputs))
            .then_some(())?;
        put!(output, 4, version.to_le_bytes());
        if marker.has_witnesses {
            put!(output, 2, [0, 1]);
        }
        put_count(output, inputs.len());
        for input in inputs {
            put!(output, 36, input.previous_id, input.previous_index.to_le_bytes());
            put_script(output, &input.script);
            put!(output, 4, input.sequence.to_le_bytes());
        }
        put_count(output, outputs.len());
        for Output { satoshis, script } in outputs {
            put!(output, 8, satoshis.to_le_bytes());
            put_script(output, script);
        }
        for stack in witnesses.iter().flatten() {
            put_count(output, stack.len());
            stack.iter().for_each(|item| put_script(output, item));
        }
        put!(output, 4, lock_time.to_le_bytes());
    }
    Some(())
}
