<macros>
    <token name="@TOOL_VERSION@">1.0.0</token>
    <token name="@VERSION@">@TOOL_VERSION@+galaxy0</token>
    <token name="@PROFILE@">24.0</token>
    <xml name="fasta_input" token_label="Sequences">
        <param name="input" type="data" format="fasta" label="@LABEL@"/>
    </xml>
    <xml name="topics">
        <edam_topics>
            <edam_topic>topic_0080</edam_topic>
        </edam_topics>
    </xml>
    <xml name="citations">
        <citations>
            <citation type="doi">10.1073/pnas.85.8.2444</citation>
        </citations>
    </xml>
</macros>
