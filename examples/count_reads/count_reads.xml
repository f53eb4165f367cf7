<tool id="count_reads" name="Count reads" version="1.0.0" profile="24.0" license="MIT">
    <description>and bases in a FASTQ file</description>
    <command detect_errors="exit_code"><![CDATA[
        awk 'NR % 4 == 2 { reads++; bases += length(\$0) } END { printf "reads\t%.0f\nbases\t%.0f\n", reads, bases }'
            '$input' > '$output'
    ]]></command>
    <inputs>
        <param name="input" type="data" format="fastqsanger" label="Reads"/>
    </inputs>
    <outputs>
        <data name="output" format="tabular"/>
    </outputs>
    <tests>
        <test>
            <param name="input" value="reads.fastqsanger" ftype="fastqsanger"/>
            <output name="output" file="counts.tabular"/>
        </test>
    </tests>
    <help><![CDATA[
Writes two rows: the number of reads, and the number of bases in all of them.

Each read must take four lines, as sequencers write them.
    ]]></help>
    <citations>
        <citation type="doi">10.1093/nar/gkp1137</citation>
    </citations>
</tool>
