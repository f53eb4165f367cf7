<tool id="gc_content" name="GC content" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>of each sequence in a FASTA file</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="topics"/>
    <command detect_errors="exit_code"><![CDATA[
        awk -f '$script' '$input' > '$output'
    ]]></command>
    <configfiles>
        <configfile name="script"><![CDATA[
#raw
function report() { if (seen) printf "%s\t%d\t%.1f\n", name, bases, bases ? 100 * gc / bases : 0 }
{ sub(/\r$/, "") }
/^>/ { report(); seen = 1; name = substr($1, 2); bases = gc = 0; next }
{ bases += length($0); gc += gsub(/[GCgc]/, "") }
END { report() }
#end raw
        ]]></configfile>
    </configfiles>
    <inputs>
        <expand macro="fasta_input"/>
    </inputs>
    <outputs>
        <data name="output" format="tabular"/>
    </outputs>
    <tests>
        <test>
            <param name="input" value="sequences.fasta"/>
            <output name="output" file="gc_content.tabular"/>
        </test>
    </tests>
    <help><![CDATA[
Writes one row for each sequence, with three columns:

1. its name, up to the first space;
2. its length;
3. the percentage of its letters that are G or C.
    ]]></help>
    <expand macro="citations"/>
</tool>
