<tool id="reverse_complement" name="Reverse complement" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>of each DNA sequence in a FASTA file</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="topics"/>
    <command detect_errors="exit_code"><![CDATA[
        python3 '$__tool_directory__/reverse_complement.py' '$input' '$output'
    ]]></command>
    <inputs>
        <expand macro="fasta_input" label="DNA sequences"/>
    </inputs>
    <outputs>
        <data name="output" format="fasta"/>
    </outputs>
    <tests>
        <test>
            <param name="input" value="sequences.fasta"/>
            <output name="output" file="reverse_complement.fasta"/>
        </test>
    </tests>
    <help><![CDATA[
Writes the opposite strand of each sequence, on one line. ``AACG`` becomes ``CGTT``.

Letter case is kept, and IUPAC ambiguity codes are complemented too.
    ]]></help>
    <expand macro="citations"/>
</tool>
