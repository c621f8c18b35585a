"""A Fluster plug-in for ObjectCodec decoders.

Copy it into Fluster's package fluster/decoders, or run it in place of Fluster, from the exported folder:

    python3 objectcodec_fluster.py run -ts ObjectCodec-Core ObjectCodec-Extended

OBJECTCODEC_DECODER holds the decoder's command, as for "objcodec conformance run --decoder". No shell reads it.
"""
import os
import shlex
import subprocess
from pathlib import Path

from fluster.codec import Codec
from fluster.decoder import Decoder, register_decoder
from fluster.utils import file_checksum

COMMAND = shlex.split(os.environ.get("OBJECTCODEC_DECODER") or "objcodec decode {input} -o {output} {selection}")
REFUSALS = {1: "invalid", 3: "unsupported"}


@register_decoder
class ObjectCodecDecoder(Decoder):
    name = "ObjectCodec"
    description = "The command in OBJECTCODEC_DECODER, or objcodec"
    codec = Codec.NONE  # Fluster's list of codecs is closed.
    binary = COMMAND[0]

    def decode(self, input_filepath, output_filepath, output_format, timeout, verbose, keep_files):
        """Returns the MD5 of the output, or the word that the suite expects of a refusal."""
        selection = Path(input_filepath).with_name("selection.txt").read_text().split()
        output = Path(output_filepath).with_suffix(".yuv")
        command = []
        for word in COMMAND:
            if word == "{selection}":
                command += selection
            else:
                command.append(word.replace("{input}", input_filepath).replace("{output}", str(output)))
        try:
            done = subprocess.run(command, timeout=timeout, capture_output=not verbose, check=False)
            if done.returncode in REFUSALS:
                return REFUSALS[done.returncode]
            done.check_returncode()
            return file_checksum(str(output))
        finally:
            if not keep_files:
                output.unlink(missing_ok=True)


if __name__ == "__main__":
    from fluster.main import fluster_main

    fluster_main()
