//! `pppc code info --structure`.

use pppc_experiment::Error;
use pppc_formats::internal::Node;
use serde_json::json;

use super::files::write_new;
use crate::arguments::Info;
use crate::console::{note, print};

pub(super) fn info(keys: &Node, arguments: &Info) -> Result<(), Error> {
    let (structure, _) = pppc_experiment::internal::structure(keys)?;
    let (facts, (dimension, length)) = (structure.facts(), structure.block_bits());
    let (overhead, latency, memory) =
        (1.0 / structure.rate() - 1.0, structure.held_bits(0), facts.reach * length);
    let ((least, most), shared) = (facts.words_of_a_bit, facts.most_shared_bits);
    if let Some(path) = &arguments.picture {
        write_new(path, &pppc_report::wiring_picture(&structure, path)?, arguments.force)?;
        note(format!("Wrote {}", path.display()));
    }
    let text = if arguments.json {
        let keys = json!({
            "rate": structure.rate(), "overhead": overhead, "block_bits": length, "message_bits": dimension,
            "words": structure.word_count(), "batches": structure.batches(), "memory_bits": memory, "latency_bits": latency,
            "min_words_per_bit": least, "max_words_per_bit": most, "max_shared_bits": shared,
        });
        format!("{keys:#}\n")
    } else {
        let rows = [
            ("rate", format!("{:.6}", structure.rate())),
            ("overhead", format!("{:.2} %", 100.0 * overhead)),
            ("block", format!("{length} bits, of which {dimension} are the message")),
            ("words", format!("{} for each block", structure.word_count())),
            ("batches", structure.batches().to_string()),
            ("memory", format!("{memory} bits of earlier blocks, which the encoder holds")),
            ("latency", format!("{latency} bits, which the decoder holds")),
            (
                "words of a bit",
                if least == most { least.to_string() } else { format!("{least} to {most}") },
            ),
            ("shared bits", format!("at most {shared} between two words")),
        ];
        rows.map(|(name, value)| format!("{:16}{value}\n", format!("{name}:"))).concat()
    };
    print(text).map(drop)
}
