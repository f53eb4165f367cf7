/**
 * These are the preferred labels of the topics and operations of EDAM 1.25 (https://edamontology.org), by the EDAM
 * contributors, under CC BY-SA 4.0 (https://creativecommons.org/licenses/by-sa/4.0/). That licence covers this file.
 * scripts/write-edam-labels.js takes them from the ontology, and leaves out all else.
 */
export const EDAM_LABELS = `operation_0004 Operation
operation_0224 Query and retrieval
operation_0225 Data retrieval (database cross-reference)
operation_0226 Annotation
operation_0227 Indexing
operation_0228 Data index analysis
operation_0229 Annotation retrieval (sequence)
operation_0230 Sequence generation
operation_0231 Sequence editing
operation_0232 Sequence merging
operation_0233 Sequence conversion
operation_0234 Sequence complexity calculation
operation_0235 Sequence ambiguity calculation
operation_0236 Sequence composition calculation
operation_0237 Repeat sequence analysis
operation_0238 Sequence motif discovery
operation_0239 Sequence motif recognition
operation_0240 Sequence motif comparison
operation_0241 Transcription regulatory sequence analysis
operation_0242 Conserved transcription regulatory sequence identification
operation_0243 Protein property calculation (from structure)
operation_0244 Simulation analysis
operation_0245 Structural motif discovery
operation_0246 Protein domain recognition
operation_0247 Protein architecture analysis
operation_0248 Residue interaction calculation
operation_0249 Protein geometry calculation
operation_0250 Protein property calculation
operation_0252 Peptide immunogenicity prediction
operation_0253 Sequence feature detection
operation_0254 Data retrieval (feature table)
operation_0255 Feature table query
operation_0256 Sequence feature comparison
operation_0257 Data retrieval (sequence alignment)
operation_0258 Sequence alignment analysis
operation_0259 Sequence alignment comparison
operation_0260 Sequence alignment conversion
operation_0261 Nucleic acid property processing
operation_0262 Nucleic acid property calculation
operation_0264 Alternative splicing prediction
operation_0265 Frameshift detection
operation_0266 Vector sequence detection
operation_0267 Protein secondary structure prediction
operation_0268 Protein super-secondary structure prediction
operation_0269 Transmembrane protein prediction
operation_0270 Transmembrane protein analysis
operation_0271 Structure prediction
operation_0272 Residue contact prediction
operation_0273 Protein interaction raw data analysis
operation_0274 Protein-protein interaction prediction (from protein sequence)
operation_0275 Protein-protein interaction prediction (from protein structure)
operation_0276 Protein interaction network analysis
operation_0277 Pathway or network comparison
operation_0278 RNA secondary structure prediction
operation_0279 Nucleic acid folding analysis
operation_0280 Data retrieval (restriction enzyme annotation)
operation_0281 Genetic marker identification
operation_0282 Genetic mapping
operation_0283 Linkage analysis
operation_0284 Codon usage table generation
operation_0285 Codon usage table comparison
operation_0286 Codon usage analysis
operation_0287 Base position variability plotting
operation_0288 Sequence word comparison
operation_0289 Sequence distance matrix generation
operation_0290 Sequence redundancy removal
operation_0291 Sequence clustering
operation_0292 Sequence alignment
operation_0293 Hybrid sequence alignment construction
operation_0294 Structure-based sequence alignment
operation_0295 Structure alignment
operation_0296 Sequence profile generation
operation_0297 3D profile generation
operation_0298 Profile-profile alignment
operation_0299 3D profile-to-3D profile alignment
operation_0300 Sequence profile alignment
operation_0301 Sequence-to-3D-profile alignment
operation_0302 Protein threading
operation_0303 Fold recognition
operation_0304 Metadata retrieval
operation_0305 Literature search
operation_0306 Text mining
operation_0307 Virtual PCR
operation_0308 PCR primer design
operation_0309 Microarray probe design
operation_0310 Sequence assembly
operation_0311 Microarray data standardisation and normalisation
operation_0312 Sequencing-based expression profile data processing
operation_0313 Expression profile clustering
operation_0314 Gene expression profiling
operation_0315 Expression profile comparison
operation_0316 Functional profiling
operation_0317 EST and cDNA sequence analysis
operation_0318 Structural genomics target selection
operation_0319 Protein secondary structure assignment
operation_0320 Protein structure assignment
operation_0321 Protein structure validation
operation_0322 Molecular model refinement
operation_0323 Phylogenetic inference
operation_0324 Phylogenetic analysis
operation_0325 Phylogenetic tree comparison
operation_0326 Phylogenetic tree editing
operation_0327 Phylogenetic footprinting
operation_0328 Protein folding simulation
operation_0329 Protein folding pathway prediction
operation_0330 Protein SNP mapping
operation_0331 Variant effect prediction
operation_0332 Immunogen design
operation_0333 Zinc finger prediction
operation_0334 Enzyme kinetics calculation
operation_0335 Formatting
operation_0336 Format validation
operation_0337 Visualisation
operation_0338 Sequence database search
operation_0339 Structure database search
operation_0340 Protein secondary database search
operation_0341 Motif database search
operation_0342 Sequence profile database search
operation_0343 Transmembrane protein database search
operation_0344 Sequence retrieval (by code)
operation_0345 Sequence retrieval (by keyword)
operation_0346 Sequence similarity search
operation_0347 Sequence database search (by motif or pattern)
operation_0348 Sequence database search (by amino acid composition)
operation_0349 Sequence database search (by property)
operation_0350 Sequence database search (by sequence using word-based methods)
operation_0351 Sequence database search (by sequence using profile-based methods)
operation_0352 Sequence database search (by sequence using local alignment-based methods)
operation_0353 Sequence database search (by sequence using global alignment-based methods)
operation_0354 Sequence database search (by sequence for primer sequences)
operation_0355 Sequence database search (by molecular weight)
operation_0356 Sequence database search (by isoelectric point)
operation_0357 Structure retrieval (by code)
operation_0358 Structure retrieval (by keyword)
operation_0359 Structure database search (by sequence)
operation_0360 Structural similarity search
operation_0361 Sequence annotation
operation_0362 Genome annotation
operation_0363 Reverse complement
operation_0364 Random sequence generation
operation_0365 Restriction digest
operation_0366 Protein sequence cleavage
operation_0367 Sequence mutation and randomisation
operation_0368 Sequence masking
operation_0369 Sequence cutting
operation_0370 Restriction site creation
operation_0371 DNA translation
operation_0372 DNA transcription
operation_0377 Sequence composition calculation (nucleic acid)
operation_0378 Sequence composition calculation (protein)
operation_0379 Repeat sequence detection
operation_0380 Repeat sequence organisation analysis
operation_0383 Protein hydropathy calculation (from structure)
operation_0384 Accessible surface calculation
operation_0385 Protein hydropathy cluster calculation
operation_0386 Protein dipole moment calculation
operation_0387 Molecular surface calculation
operation_0388 Protein binding site prediction (from structure)
operation_0389 Protein-nucleic acid interaction analysis
operation_0390 Protein peeling
operation_0391 Protein distance matrix calculation
operation_0392 Contact map calculation
operation_0393 Residue cluster calculation
operation_0394 Hydrogen bond calculation
operation_0395 Residue non-canonical interaction detection
operation_0396 Ramachandran plot calculation
operation_0397 Ramachandran plot validation
operation_0398 Protein molecular weight calculation
operation_0399 Protein extinction coefficient calculation
operation_0400 Protein pKa calculation
operation_0401 Protein hydropathy calculation (from sequence)
operation_0402 Protein titration curve plotting
operation_0403 Protein isoelectric point calculation
operation_0404 Protein hydrogen exchange rate calculation
operation_0405 Protein hydrophobic region calculation
operation_0406 Protein aliphatic index calculation
operation_0407 Protein hydrophobic moment plotting
operation_0408 Protein globularity prediction
operation_0409 Protein solubility prediction
operation_0410 Protein crystallizability prediction
operation_0411 Protein signal peptide detection (eukaryotes)
operation_0412 Protein signal peptide detection (bacteria)
operation_0413 MHC peptide immunogenicity prediction
operation_0414 Protein feature prediction (from sequence)
operation_0415 Nucleic acid feature detection
operation_0416 Epitope mapping
operation_0417 PTM site prediction
operation_0418 Protein signal peptide detection
operation_0419 Protein binding site prediction (from sequence)
operation_0420 Nucleic acids-binding site prediction
operation_0421 Protein folding site prediction
operation_0422 Protein cleavage site prediction
operation_0423 Epitope mapping (MHC Class I)
operation_0424 Epitope mapping (MHC Class II)
operation_0425 Whole gene prediction
operation_0426 Gene component prediction
operation_0427 Transposon prediction
operation_0428 PolyA signal detection
operation_0429 Quadruplex formation site detection
operation_0430 CpG island and isochore detection
operation_0431 Restriction site recognition
operation_0432 Nucleosome position prediction
operation_0433 Splice site prediction
operation_0434 Integrated gene prediction
operation_0435 Operon prediction
operation_0436 Coding region prediction
operation_0437 SECIS element prediction
operation_0438 Transcriptional regulatory element prediction
operation_0439 Translation initiation site prediction
operation_0440 Promoter prediction
operation_0441 cis-regulatory element prediction
operation_0442 Transcriptional regulatory element prediction (RNA-cis)
operation_0443 trans-regulatory element prediction
operation_0444 S/MAR prediction
operation_0445 Transcription factor binding site prediction
operation_0446 Exonic splicing enhancer prediction
operation_0447 Sequence alignment validation
operation_0448 Sequence alignment analysis (conservation)
operation_0449 Sequence alignment analysis (site correlation)
operation_0450 Chimera detection
operation_0451 Recombination detection
operation_0452 Indel detection
operation_0453 Nucleosome formation potential prediction
operation_0455 Nucleic acid thermodynamic property calculation
operation_0456 Nucleic acid melting profile plotting
operation_0457 Nucleic acid stitch profile plotting
operation_0458 Nucleic acid melting curve plotting
operation_0459 Nucleic acid probability profile plotting
operation_0460 Nucleic acid temperature profile plotting
operation_0461 Nucleic acid curvature calculation
operation_0463 miRNA target prediction
operation_0464 tRNA gene prediction
operation_0465 siRNA binding specificity prediction
operation_0467 Protein secondary structure prediction (integrated)
operation_0468 Protein secondary structure prediction (helices)
operation_0469 Protein secondary structure prediction (turns)
operation_0470 Protein secondary structure prediction (coils)
operation_0471 Disulfide bond prediction
operation_0472 GPCR prediction
operation_0473 GPCR analysis
operation_0474 Protein structure prediction
operation_0475 Nucleic acid structure prediction
operation_0476 Ab initio structure prediction
operation_0477 Protein modelling
operation_0478 Molecular docking
operation_0479 Backbone modelling
operation_0480 Side chain modelling
operation_0481 Loop modelling
operation_0482 Protein-ligand docking
operation_0483 RNA inverse folding
operation_0484 SNP detection
operation_0485 Radiation Hybrid Mapping
operation_0486 Functional mapping
operation_0487 Haplotype mapping
operation_0488 Linkage disequilibrium calculation
operation_0489 Genetic code prediction
operation_0490 Dot plot plotting
operation_0491 Pairwise sequence alignment
operation_0492 Multiple sequence alignment
operation_0493 Pairwise sequence alignment generation (local)
operation_0494 Pairwise sequence alignment generation (global)
operation_0495 Local alignment
operation_0496 Global alignment
operation_0497 Constrained sequence alignment
operation_0498 Consensus-based sequence alignment
operation_0499 Tree-based sequence alignment
operation_0500 Secondary structure alignment generation
operation_0501 Protein secondary structure alignment generation
operation_0502 RNA secondary structure alignment
operation_0503 Pairwise structure alignment
operation_0504 Multiple structure alignment
operation_0505 Structure alignment (protein)
operation_0506 Structure alignment (RNA)
operation_0507 Pairwise structure alignment generation (local)
operation_0508 Pairwise structure alignment generation (global)
operation_0509 Local structure alignment
operation_0510 Global structure alignment
operation_0511 Profile-profile alignment (pairwise)
operation_0512 Sequence alignment generation (multiple profile)
operation_0513 3D profile-to-3D profile alignment (pairwise)
operation_0514 Structural profile alignment generation (multiple)
operation_0515 Data retrieval (tool metadata)
operation_0516 Data retrieval (database metadata)
operation_0517 PCR primer design (for large scale sequencing)
operation_0518 PCR primer design (for genotyping polymorphisms)
operation_0519 PCR primer design (for gene transcription profiling)
operation_0520 PCR primer design (for conserved primers)
operation_0521 PCR primer design (based on gene structure)
operation_0522 PCR primer design (for methylation PCRs)
operation_0523 Mapping assembly
operation_0524 De-novo assembly
operation_0525 Genome assembly
operation_0526 EST assembly
operation_0527 Sequence tag mapping
operation_0528 SAGE data processing
operation_0529 MPSS data processing
operation_0530 SBS data processing
operation_0531 Heat map generation
operation_0532 Gene expression profile analysis
operation_0533 Expression profile pathway mapping
operation_0534 Protein secondary structure assignment (from coordinate data)
operation_0535 Protein secondary structure assignment (from CD data)
operation_0536 Protein structure assignment (from X-ray crystallographic data)
operation_0537 Protein structure assignment (from NMR data)
operation_0538 Phylogenetic inference (data centric)
operation_0539 Phylogenetic inference (method centric)
operation_0540 Phylogenetic inference (from molecular sequences)
operation_0541 Phylogenetic inference (from continuous quantitative characters)
operation_0542 Phylogenetic inference (from gene frequencies)
operation_0543 Phylogenetic inference (from polymorphism data)
operation_0544 Species tree construction
operation_0545 Phylogenetic inference (parsimony methods)
operation_0546 Phylogenetic inference (minimum distance methods)
operation_0547 Phylogenetic inference (maximum likelihood and Bayesian methods)
operation_0548 Phylogenetic inference (quartet methods)
operation_0549 Phylogenetic inference (AI methods)
operation_0550 DNA substitution modelling
operation_0551 Phylogenetic tree topology analysis
operation_0552 Phylogenetic tree bootstrapping
operation_0553 Gene tree construction
operation_0554 Allele frequency distribution analysis
operation_0555 Consensus tree construction
operation_0556 Phylogenetic sub/super tree construction
operation_0557 Phylogenetic tree distances calculation
operation_0558 Phylogenetic tree annotation
operation_0559 Immunogenicity prediction
operation_0560 DNA vaccine design
operation_0561 Sequence formatting
operation_0562 Sequence alignment formatting
operation_0563 Codon usage table formatting
operation_0564 Sequence visualisation
operation_0565 Sequence alignment visualisation
operation_0566 Sequence cluster visualisation
operation_0567 Phylogenetic tree visualisation
operation_0568 RNA secondary structure visualisation
operation_0569 Protein secondary structure visualisation
operation_0570 Structure visualisation
operation_0571 Expression data visualisation
operation_0572 Protein interaction network visualisation
operation_0573 Map drawing
operation_0574 Sequence motif rendering
operation_0575 Restriction map drawing
operation_0577 DNA linear map rendering
operation_0578 Plasmid map drawing
operation_0579 Operon drawing
operation_1768 Nucleic acid folding family identification
operation_1769 Nucleic acid folding energy calculation
operation_1774 Annotation retrieval
operation_1777 Protein function prediction
operation_1778 Protein function comparison
operation_1780 Sequence submission
operation_1781 Gene regulatory network analysis
operation_1812 Parsing
operation_1813 Sequence retrieval
operation_1814 Structure retrieval
operation_1816 Surface rendering
operation_1817 Protein atom surface calculation (accessible)
operation_1818 Protein atom surface calculation (accessible molecular)
operation_1819 Protein residue surface calculation (accessible)
operation_1820 Protein residue surface calculation (vacuum accessible)
operation_1821 Protein residue surface calculation (accessible molecular)
operation_1822 Protein residue surface calculation (vacuum molecular)
operation_1823 Protein surface calculation (accessible molecular)
operation_1824 Protein surface calculation (accessible)
operation_1825 Backbone torsion angle calculation
operation_1826 Full torsion angle calculation
operation_1827 Cysteine torsion angle calculation
operation_1828 Tau angle calculation
operation_1829 Cysteine bridge detection
operation_1830 Free cysteine detection
operation_1831 Metal-bound cysteine detection
operation_1832 Residue contact calculation (residue-nucleic acid)
operation_1834 Protein-metal contact calculation
operation_1835 Residue contact calculation (residue-negative ion)
operation_1836 Residue bump detection
operation_1837 Residue symmetry contact calculation
operation_1838 Residue contact calculation (residue-ligand)
operation_1839 Salt bridge calculation
operation_1841 Rotamer likelihood prediction
operation_1842 Proline mutation value calculation
operation_1843 Residue packing validation
operation_1844 Protein geometry validation
operation_1845 PDB file sequence retrieval
operation_1846 HET group detection
operation_1847 DSSP secondary structure assignment
operation_1848 Structure formatting
operation_1850 Protein cysteine and disulfide bond assignment
operation_1913 Residue validation
operation_1914 Structure retrieval (water)
operation_2008 siRNA duplex prediction
operation_2089 Sequence alignment refinement
operation_2120 Listfile processing
operation_2121 Sequence file editing
operation_2122 Sequence alignment file processing
operation_2123 Small molecule data processing
operation_2222 Data retrieval (ontology annotation)
operation_2224 Data retrieval (ontology concept)
operation_2233 Representative sequence identification
operation_2234 Structure file processing
operation_2237 Data retrieval (sequence profile)
operation_2238 Statistical calculation
operation_2239 3D-1D scoring matrix generation
operation_2241 Transmembrane protein visualisation
operation_2246 Demonstration
operation_2264 Data retrieval (pathway or network)
operation_2265 Data retrieval (identifier)
operation_2284 Nucleic acid density plotting
operation_2403 Sequence analysis
operation_2404 Sequence motif analysis
operation_2405 Protein interaction data processing
operation_2406 Protein structure analysis
operation_2407 Annotation processing
operation_2408 Sequence feature analysis
operation_2409 Data handling
operation_2410 Gene expression analysis
operation_2411 Structural profile processing
operation_2412 Data index processing
operation_2413 Sequence profile processing
operation_2414 Protein function analysis
operation_2415 Protein folding analysis
operation_2416 Protein secondary structure analysis
operation_2417 Physicochemical property data processing
operation_2419 Primer and probe design
operation_2420 Operation (typed)
operation_2421 Database search
operation_2422 Data retrieval
operation_2423 Prediction and recognition
operation_2424 Comparison
operation_2425 Optimisation and refinement
operation_2426 Modelling and simulation
operation_2427 Data handling
operation_2428 Validation
operation_2429 Mapping
operation_2430 Design
operation_2432 Microarray data processing
operation_2433 Codon usage table processing
operation_2434 Data retrieval (codon usage table)
operation_2435 Gene expression profile processing
operation_2436 Gene-set enrichment analysis
operation_2437 Gene regulatory network prediction
operation_2438 Pathway or network processing
operation_2439 RNA secondary structure analysis
operation_2440 Structure processing (RNA)
operation_2441 RNA structure prediction
operation_2442 DNA structure prediction
operation_2443 Phylogenetic tree processing
operation_2444 Protein secondary structure processing
operation_2445 Protein interaction network processing
operation_2446 Sequence processing
operation_2447 Sequence processing (protein)
operation_2448 Sequence processing (nucleic acid)
operation_2451 Sequence comparison
operation_2452 Sequence cluster processing
operation_2453 Feature table processing
operation_2454 Gene prediction
operation_2456 GPCR classification
operation_2457 GPCR coupling selectivity prediction
operation_2459 Structure processing (protein)
operation_2460 Protein atom surface calculation
operation_2461 Protein residue surface calculation
operation_2462 Protein surface calculation
operation_2463 Sequence alignment processing
operation_2464 Protein-protein binding site prediction
operation_2465 Structure processing
operation_2466 Map annotation
operation_2467 Data retrieval (protein annotation)
operation_2468 Data retrieval (phylogenetic tree)
operation_2469 Data retrieval (protein interaction annotation)
operation_2470 Data retrieval (protein family annotation)
operation_2471 Data retrieval (RNA family annotation)
operation_2472 Data retrieval (gene annotation)
operation_2473 Data retrieval (genotype and phenotype annotation)
operation_2474 Protein architecture comparison
operation_2475 Protein architecture recognition
operation_2476 Molecular dynamics
operation_2478 Nucleic acid sequence analysis
operation_2479 Protein sequence analysis
operation_2480 Structure analysis
operation_2481 Nucleic acid structure analysis
operation_2482 Secondary structure processing
operation_2483 Structure comparison
operation_2485 Helical wheel drawing
operation_2486 Topology diagram drawing
operation_2487 Protein structure comparison
operation_2488 Protein secondary structure comparison
operation_2489 Subcellular localisation prediction
operation_2490 Residue contact calculation (residue-residue)
operation_2491 Hydrogen bond calculation (inter-residue)
operation_2492 Protein interaction prediction
operation_2493 Codon usage data processing
operation_2495 Expression analysis
operation_2496 Gene regulatory network processing
operation_2497 Pathway or network analysis
operation_2498 Sequencing-based expression profile data analysis
operation_2499 Splicing analysis
operation_2500 Microarray raw data analysis
operation_2501 Nucleic acid analysis
operation_2502 Protein analysis
operation_2503 Sequence data processing
operation_2504 Structural data processing
operation_2505 Text processing
operation_2506 Protein sequence alignment analysis
operation_2507 Nucleic acid sequence alignment analysis
operation_2508 Nucleic acid sequence comparison
operation_2509 Protein sequence comparison
operation_2510 DNA back-translation
operation_2511 Sequence editing (nucleic acid)
operation_2512 Sequence editing (protein)
operation_2513 Sequence generation (nucleic acid)
operation_2514 Sequence generation (protein)
operation_2515 Nucleic acid sequence visualisation
operation_2516 Protein sequence visualisation
operation_2518 Nucleic acid structure comparison
operation_2519 Structure processing (nucleic acid)
operation_2520 DNA mapping
operation_2521 Map data processing
operation_2574 Protein hydropathy calculation
operation_2575 Binding site prediction
operation_2844 Structure clustering
operation_2871 Sequence tagged site (STS) mapping
operation_2928 Alignment
operation_2929 Protein fragment weight comparison
operation_2930 Protein property comparison
operation_2931 Secondary structure comparison
operation_2932 Hopp and Woods plotting
operation_2934 Cluster textual view generation
operation_2935 Clustering profile plotting
operation_2936 Dendrograph plotting
operation_2937 Proximity map plotting
operation_2938 Dendrogram visualisation
operation_2939 Principal component visualisation
operation_2940 Scatter plot plotting
operation_2941 Whole microarray graph plotting
operation_2942 Treemap visualisation
operation_2943 Box-Whisker plot plotting
operation_2944 Physical mapping
operation_2945 Analysis
operation_2946 Alignment analysis
operation_2947 Article analysis
operation_2948 Molecular interaction analysis
operation_2949 Protein-protein interaction analysis
operation_2950 Residue distance calculation
operation_2951 Alignment processing
operation_2952 Structure alignment processing
operation_2962 Codon usage bias calculation
operation_2963 Codon usage bias plotting
operation_2964 Codon usage fraction calculation
operation_2990 Classification
operation_2993 Molecular interaction data processing
operation_2995 Sequence classification
operation_2996 Structure classification
operation_2997 Protein comparison
operation_2998 Nucleic acid comparison
operation_3023 Prediction and recognition (protein)
operation_3024 Prediction and recognition (nucleic acid)
operation_3080 Structure editing
operation_3081 Sequence alignment editing
operation_3083 Pathway or network visualisation
operation_3084 Protein function prediction (from sequence)
operation_3087 Protein sequence feature detection
operation_3088 Protein property calculation (from sequence)
operation_3090 Protein feature prediction (from structure)
operation_3092 Protein feature detection
operation_3093 Database search (by sequence)
operation_3094 Protein interaction network prediction
operation_3095 Nucleic acid design
operation_3096 Editing
operation_3180 Sequence assembly validation
operation_3182 Genome alignment
operation_3183 Localised reassembly
operation_3184 Sequence assembly visualisation
operation_3185 Base-calling
operation_3186 Bisulfite mapping
operation_3187 Sequence contamination filtering
operation_3189 Trim ends
operation_3190 Trim vector
operation_3191 Trim to reference
operation_3192 Sequence trimming
operation_3194 Genome feature comparison
operation_3195 Sequencing error detection
operation_3196 Genotyping
operation_3197 Genetic variation analysis
operation_3198 Read mapping
operation_3199 Split read mapping
operation_3200 DNA barcoding
operation_3201 SNP calling
operation_3202 Polymorphism detection
operation_3203 Chromatogram visualisation
operation_3204 Methylation analysis
operation_3205 Methylation calling
operation_3206 Whole genome methylation analysis
operation_3207 Gene methylation analysis
operation_3208 Genome visualisation
operation_3209 Genome comparison
operation_3211 Genome indexing
operation_3212 Genome indexing (Burrows-Wheeler)
operation_3213 Genome indexing (suffix arrays)
operation_3214 Spectral analysis
operation_3215 Peak detection
operation_3216 Scaffolding
operation_3217 Scaffold gap completion
operation_3218 Sequencing quality control
operation_3219 Read pre-processing
operation_3221 Species frequency estimation
operation_3222 Peak calling
operation_3223 Differential gene expression profiling
operation_3224 Gene set testing
operation_3225 Variant classification
operation_3226 Variant prioritisation
operation_3227 Variant calling
operation_3228 Structural variation detection
operation_3229 Exome assembly
operation_3230 Read depth analysis
operation_3232 Gene expression QTL analysis
operation_3233 Copy number estimation
operation_3237 Primer removal
operation_3258 Transcriptome assembly
operation_3259 Transcriptome assembly (de novo)
operation_3260 Transcriptome assembly (mapping)
operation_3267 Sequence coordinate conversion
operation_3278 Document similarity calculation
operation_3279 Document clustering
operation_3280 Named-entity and concept recognition
operation_3282 ID mapping
operation_3283 Anonymisation
operation_3289 ID retrieval
operation_3348 Sequence checksum generation
operation_3349 Bibliography generation
operation_3350 Protein quaternary structure prediction
operation_3351 Molecular surface analysis
operation_3352 Ontology comparison
operation_3353 Ontology comparison
operation_3357 Format detection
operation_3359 Splitting
operation_3429 Generation
operation_3430 Nucleic acid sequence feature detection
operation_3431 Deposition
operation_3432 Clustering
operation_3433 Assembly
operation_3434 Conversion
operation_3435 Standardisation and normalisation
operation_3436 Aggregation
operation_3437 Article comparison
operation_3438 Calculation
operation_3439 Pathway or network prediction
operation_3440 Genome assembly
operation_3441 Plotting
operation_3443 Image analysis
operation_3445 Diffraction data analysis
operation_3446 Cell migration analysis
operation_3447 Diffraction data reduction
operation_3450 Neurite measurement
operation_3453 Diffraction data integration
operation_3454 Phasing
operation_3455 Molecular replacement
operation_3456 Rigid body refinement
operation_3457 Single particle analysis
operation_3458 Single particle alignment and classification
operation_3459 Functional clustering
operation_3460 Taxonomic classification
operation_3461 Virulence prediction
operation_3463 Expression correlation analysis
operation_3465 Correlation
operation_3469 RNA structure covariance model generation
operation_3470 RNA secondary structure prediction (shape-based)
operation_3471 Nucleic acid folding prediction (alignment-based)
operation_3472 k-mer counting
operation_3478 Phylogenetic reconstruction
operation_3480 Probabilistic data generation
operation_3481 Probabilistic sequence generation
operation_3482 Antimicrobial resistance prediction
operation_3501 Enrichment analysis
operation_3502 Chemical similarity enrichment
operation_3503 Incident curve plotting
operation_3504 Variant pattern analysis
operation_3545 Mathematical modelling
operation_3552 Microscope image visualisation
operation_3553 Image annotation
operation_3557 Imputation
operation_3559 Ontology visualisation
operation_3560 Maximum occurence analysis
operation_3561 Database comparison
operation_3562 Network simulation
operation_3563 RNA-seq read count analysis
operation_3564 Chemical redundancy removal
operation_3565 RNA-seq time series data analysis
operation_3566 Simulated gene expression data generation
operation_3625 Relation extraction
operation_3627 Mass spectra calibration
operation_3628 Chromatographic alignment
operation_3629 Deisotoping
operation_3630 Protein quantification
operation_3631 Peptide identification
operation_3632 Isotopic distributions calculation
operation_3633 Retention time prediction
operation_3634 Label-free quantification
operation_3635 Labeled quantification
operation_3636 MRM/SRM
operation_3637 Spectral counting
operation_3638 SILAC
operation_3639 iTRAQ
operation_3640 18O labeling
operation_3641 TMT-tag
operation_3642 Dimethyl
operation_3643 Tag-based peptide identification
operation_3644 de Novo sequencing
operation_3645 PTM identification
operation_3646 Peptide database search
operation_3647 Blind peptide database search
operation_3648 Validation of peptide-spectrum matches
operation_3649 Target-Decoy
operation_3658 Statistical inference
operation_3659 Regression analysis
operation_3660 Metabolic network modelling
operation_3661 SNP annotation
operation_3662 Ab-initio gene prediction
operation_3663 Homology-based gene prediction
operation_3664 Statistical modelling
operation_3666 Molecular surface comparison
operation_3672 Gene functional annotation
operation_3675 Variant filtering
operation_3677 Differential binding analysis
operation_3680 RNA-Seq analysis
operation_3694 Mass spectrum visualisation
operation_3695 Filtering
operation_3703 Reference identification
operation_3704 Ion counting
operation_3705 Isotope-coded protein label
operation_3715 Metabolic labeling
operation_3730 Cross-assembly
operation_3731 Sample comparison
operation_3741 Differential protein expression profiling
operation_3742 Differential gene expression analysis
operation_3744 Multiple sample visualisation
operation_3745 Ancestral reconstruction
operation_3755 PTM localisation
operation_3760 Service management
operation_3761 Service discovery
operation_3762 Service composition
operation_3763 Service invocation
operation_3766 Weighted correlation network analysis
operation_3767 Protein identification
operation_3778 Text annotation
operation_3791 Collapsing methods
operation_3792 miRNA expression analysis
operation_3793 Read summarisation
operation_3795 In vitro selection
operation_3797 Rarefaction
operation_3798 Read binning
operation_3799 Quantification
operation_3800 RNA-Seq quantification
operation_3801 Spectral library search
operation_3802 Sorting
operation_3803 Natural product identification
operation_3809 DMR identification
operation_3840 Multilocus sequence typing
operation_3860 Spectrum calculation
operation_3890 Trajectory visualization
operation_3891 Essential dynamics
operation_3893 Forcefield parameterisation
operation_3894 DNA profiling
operation_3896 Active site prediction
operation_3897 Ligand-binding site prediction
operation_3898 Metal-binding site prediction
operation_3899 Protein-protein docking
operation_3900 DNA-binding protein prediction
operation_3901 RNA-binding protein prediction
operation_3902 RNA binding site prediction
operation_3903 DNA binding site prediction
operation_3904 Protein disorder prediction
operation_3907 Information extraction
operation_3908 Information retrieval
operation_3918 Genome analysis
operation_3919 Methylation calling
operation_3920 DNA testing
operation_3921 Sequence read processing
operation_3923 Genome resequencing
operation_3925 Network visualisation
operation_3926 Pathway visualisation
operation_3927 Network analysis
operation_3928 Pathway analysis
operation_3929 Metabolic pathway prediction
operation_3931 Chemometrics
operation_3933 Demultiplexing
operation_3935 Dimensionality reduction
operation_3936 Feature selection
operation_3937 Feature extraction
operation_3938 Virtual screening
operation_3939 Metabolic engineering
operation_3942 Tree dating
operation_3946 Ecological modelling
operation_3947 Phylogenetic tree reconciliation
operation_3950 Selection detection
operation_3960 Principal component analysis
operation_3961 Copy number variation detection
operation_3962 Deletion detection
operation_3963 Duplication detection
operation_3964 Complex CNV detection
operation_3965 Amplification detection
operation_3968 Adhesin prediction
operation_4008 Protein design
operation_4009 Small molecule design
topic_0003 Topic
topic_0077 Nucleic acids
topic_0078 Proteins
topic_0079 Metabolites
topic_0080 Sequence analysis
topic_0081 Structure analysis
topic_0082 Structure prediction
topic_0083 Alignment
topic_0084 Phylogeny
topic_0085 Functional genomics
topic_0089 Ontology and terminology
topic_0090 Information retrieval
topic_0091 Bioinformatics
topic_0092 Data visualisation
topic_0094 Nucleic acid thermodynamics
topic_0097 Nucleic acid structure analysis
topic_0099 RNA
topic_0100 Nucleic acid restriction
topic_0102 Mapping
topic_0107 Genetic codes and codon usage
topic_0108 Protein expression
topic_0109 Gene finding
topic_0110 Transcription
topic_0111 Promoters
topic_0112 Nucleic acid folding
topic_0114 Gene structure
topic_0121 Proteomics
topic_0122 Structural genomics
topic_0123 Protein properties
topic_0128 Protein interactions
topic_0130 Protein folding, stability and design
topic_0133 Two-dimensional gel electrophoresis
topic_0134 Mass spectrometry
topic_0135 Protein microarrays
topic_0137 Protein hydropathy
topic_0140 Protein targeting and localisation
topic_0141 Protein cleavage sites and proteolysis
topic_0143 Protein structure comparison
topic_0144 Protein residue interactions
topic_0147 Protein-protein interactions
topic_0148 Protein-ligand interactions
topic_0149 Protein-nucleic acid interactions
topic_0150 Protein design
topic_0151 G protein-coupled receptors (GPCR)
topic_0152 Carbohydrates
topic_0153 Lipids
topic_0154 Small molecules
topic_0156 Sequence editing
topic_0157 Sequence composition, complexity and repeats
topic_0158 Sequence motifs
topic_0159 Sequence comparison
topic_0160 Sequence sites, features and motifs
topic_0163 Sequence database search
topic_0164 Sequence clustering
topic_0166 Protein structural motifs and surfaces
topic_0167 Structural (3D) profiles
topic_0172 Protein structure prediction
topic_0173 Nucleic acid structure prediction
topic_0174 Ab initio structure prediction
topic_0175 Homology modelling
topic_0176 Molecular dynamics
topic_0177 Molecular docking
topic_0178 Protein secondary structure prediction
topic_0179 Protein tertiary structure prediction
topic_0180 Protein fold recognition
topic_0182 Sequence alignment
topic_0183 Structure alignment
topic_0184 Threading
topic_0188 Sequence profiles and HMMs
topic_0191 Phylogeny reconstruction
topic_0194 Phylogenomics
topic_0195 Virtual PCR
topic_0196 Sequence assembly
topic_0199 Genetic variation
topic_0200 Microarrays
topic_0202 Pharmacology
topic_0203 Gene expression
topic_0204 Gene regulation
topic_0208 Pharmacogenomics
topic_0209 Medicinal chemistry
topic_0210 Fish
topic_0211 Flies
topic_0213 Mice or rats
topic_0215 Worms
topic_0217 Literature analysis
topic_0218 Natural language processing
topic_0219 Data submission, annotation and curation
topic_0220 Document, record and content management
topic_0221 Sequence annotation
topic_0222 Genome annotation
topic_0593 NMR
topic_0594 Sequence classification
topic_0595 Protein classification
topic_0598 Sequence motif or profile
topic_0601 Protein modifications
topic_0602 Molecular interactions, pathways and networks
topic_0605 Informatics
topic_0606 Literature data resources
topic_0607 Laboratory information management
topic_0608 Cell and tissue culture
topic_0610 Ecology
topic_0611 Electron microscopy
topic_0612 Cell cycle
topic_0613 Peptides and amino acids
topic_0616 Organelles
topic_0617 Ribosomes
topic_0618 Scents
topic_0620 Drugs and target structures
topic_0621 Model organisms
topic_0622 Genomics
topic_0623 Gene and protein families
topic_0624 Chromosomes
topic_0625 Genotype and phenotype
topic_0629 Gene expression and microarray
topic_0632 Probes and primers
topic_0634 Pathology
topic_0635 Specific protein resources
topic_0637 Taxonomy
topic_0639 Protein sequence analysis
topic_0640 Nucleic acid sequence analysis
topic_0641 Repeat sequences
topic_0642 Low complexity sequences
topic_0644 Proteome
topic_0654 DNA
topic_0655 Coding RNA
topic_0659 Functional, regulatory and non-coding RNA
topic_0660 rRNA
topic_0663 tRNA
topic_0694 Protein secondary structure
topic_0697 RNA structure
topic_0698 Protein tertiary structure
topic_0722 Nucleic acid classification
topic_0724 Protein families
topic_0736 Protein folds and structural domains
topic_0740 Nucleic acid sequence alignment
topic_0741 Protein sequence alignment
topic_0747 Nucleic acid sites and features
topic_0748 Protein sites and features
topic_0749 Transcription factors and regulatory sites
topic_0751 Phosphorylation sites
topic_0753 Metabolic pathways
topic_0754 Signaling pathways
topic_0767 Protein and peptide identification
topic_0769 Workflows
topic_0770 Data types and objects
topic_0771 Theoretical biology
topic_0779 Mitochondria
topic_0780 Plant biology
topic_0781 Virology
topic_0782 Fungi
topic_0783 Pathogens
topic_0786 Arabidopsis
topic_0787 Rice
topic_0796 Genetic mapping and linkage
topic_0797 Comparative genomics
topic_0798 Mobile genetic elements
topic_0803 Human disease
topic_0804 Immunology
topic_0820 Membrane and lipoproteins
topic_0821 Enzymes
topic_0922 Primers
topic_1302 PolyA signal or sites
topic_1304 CpG island and isochores
topic_1305 Restriction sites
topic_1307 Splice sites
topic_1308 Matrix/scaffold attachment sites
topic_1311 Operon
topic_1312 Promoters
topic_1317 Structural biology
topic_1456 Protein membrane regions
topic_1770 Structure comparison
topic_1775 Function analysis
topic_1811 Prokaryotes and Archaea
topic_2225 Protein databases
topic_2226 Structure determination
topic_2229 Cell biology
topic_2230 Classification
topic_2232 Lipoproteins
topic_2257 Phylogeny visualisation
topic_2258 Cheminformatics
topic_2259 Systems biology
topic_2269 Statistics and probability
topic_2271 Structure database search
topic_2275 Molecular modelling
topic_2276 Protein function prediction
topic_2277 SNP
topic_2278 Transmembrane protein prediction
topic_2280 Nucleic acid structure comparison
topic_2397 Exons
topic_2399 Gene transcription
topic_2533 DNA mutation
topic_2640 Oncology
topic_2661 Toxins and targets
topic_2754 Introns
topic_2807 Tool topic
topic_2809 Study topic
topic_2811 Nomenclature
topic_2813 Disease genes and proteins
topic_2814 Protein structure analysis
topic_2815 Human biology
topic_2816 Gene resources
topic_2817 Yeast
topic_2818 Eukaryotes
topic_2819 Invertebrates
topic_2820 Vertebrates
topic_2821 Unicellular eukaryotes
topic_2826 Protein structure alignment
topic_2828 X-ray diffraction
topic_2829 Ontologies, nomenclature and classification
topic_2830 Immunoproteins and antigens
topic_2839 Molecules
topic_2840 Toxicology
topic_2842 High-throughput sequencing
topic_2846 Gene regulatory networks
topic_2847 Disease (specific)
topic_2867 VNTR
topic_2868 Microsatellites
topic_2869 RFLP
topic_2885 DNA polymorphism
topic_2953 Nucleic acid design
topic_3032 Primer or probe design
topic_3038 Structure databases
topic_3039 Nucleic acid structure
topic_3041 Sequence databases
topic_3042 Nucleic acid sequences
topic_3043 Protein sequences
topic_3044 Protein interaction networks
topic_3047 Molecular biology
topic_3048 Mammals
topic_3050 Biodiversity
topic_3052 Sequence clusters and classification
topic_3053 Genetics
topic_3055 Quantitative genetics
topic_3056 Population genetics
topic_3060 Regulatory RNA
topic_3061 Documentation and help
topic_3062 Genetic organisation
topic_3063 Medical informatics
topic_3064 Developmental biology
topic_3065 Embryology
topic_3067 Anatomy
topic_3068 Literature and language
topic_3070 Biology
topic_3071 Biological databases
topic_3072 Sequence feature detection
topic_3073 Nucleic acid feature detection
topic_3074 Protein feature detection
topic_3075 Biological system modelling
topic_3077 Data acquisition
topic_3078 Genes and proteins resources
topic_3118 Protein topological domains
topic_3120 Protein variants
topic_3123 Expression signals
topic_3125 DNA binding sites
topic_3126 Nucleic acid repeats
topic_3127 DNA replication and recombination
topic_3135 Signal or transit peptide
topic_3139 Sequence tagged sites
topic_3168 Sequencing
topic_3169 ChIP-seq
topic_3170 RNA-Seq
topic_3171 DNA methylation
topic_3172 Metabolomics
topic_3173 Epigenomics
topic_3174 Metagenomics
topic_3175 Structural variation
topic_3176 DNA packaging
topic_3177 DNA-Seq
topic_3178 RNA-Seq alignment
topic_3179 ChIP-on-chip
topic_3263 Data security
topic_3277 Sample collections
topic_3292 Biochemistry
topic_3293 Phylogenetics
topic_3295 Epigenetics
topic_3297 Biotechnology
topic_3298 Phenomics
topic_3299 Evolutionary biology
topic_3300 Physiology
topic_3301 Microbiology
topic_3302 Parasitology
topic_3303 Medicine
topic_3304 Neurobiology
topic_3305 Public health and epidemiology
topic_3306 Biophysics
topic_3307 Computational biology
topic_3308 Transcriptomics
topic_3314 Chemistry
topic_3315 Mathematics
topic_3316 Computer science
topic_3318 Physics
topic_3320 RNA splicing
topic_3321 Molecular genetics
topic_3322 Respiratory medicine
topic_3323 Metabolic disease
topic_3324 Infectious disease
topic_3325 Rare diseases
topic_3332 Computational chemistry
topic_3334 Neurology
topic_3335 Cardiology
topic_3336 Drug discovery
topic_3337 Biobank
topic_3338 Mouse clinic
topic_3339 Microbial collection
topic_3340 Cell culture collection
topic_3341 Clone library
topic_3342 Translational medicine
topic_3343 Compound libraries and screening
topic_3344 Biomedical science
topic_3345 Data identity and mapping
topic_3346 Sequence search
topic_3360 Biomarkers
topic_3361 Laboratory techniques
topic_3365 Data architecture, analysis and design
topic_3366 Data integration and warehousing
topic_3368 Biomaterials
topic_3369 Chemical biology
topic_3370 Analytical chemistry
topic_3371 Synthetic chemistry
topic_3372 Software engineering
topic_3373 Drug development
topic_3374 Biotherapeutics
topic_3375 Drug metabolism
topic_3376 Medicines research and development
topic_3377 Safety sciences
topic_3378 Pharmacovigilance
topic_3379 Preclinical and clinical studies
topic_3382 Imaging
topic_3383 Bioimaging
topic_3384 Medical imaging
topic_3385 Light microscopy
topic_3386 Laboratory animal science
topic_3387 Marine biology
topic_3388 Molecular medicine
topic_3390 Nutritional science
topic_3391 Omics
topic_3393 Quality affairs
topic_3394 Regulatory affairs
topic_3395 Regenerative medicine
topic_3396 Systems medicine
topic_3397 Veterinary medicine
topic_3398 Bioengineering
topic_3399 Geriatric medicine
topic_3400 Allergy, clinical immunology and immunotherapeutics
topic_3401 Pain medicine
topic_3402 Anaesthesiology
topic_3403 Critical care medicine
topic_3404 Dermatology
topic_3405 Dentistry
topic_3406 Ear, nose and throat medicine
topic_3407 Endocrinology and metabolism
topic_3408 Haematology
topic_3409 Gastroenterology
topic_3410 Gender medicine
topic_3411 Gynaecology and obstetrics
topic_3412 Hepatic and biliary medicine
topic_3413 Infectious tropical disease
topic_3414 Trauma medicine
topic_3415 Medical toxicology
topic_3416 Musculoskeletal medicine
topic_3417 Opthalmology
topic_3418 Paediatrics
topic_3419 Psychiatry
topic_3420 Reproductive health
topic_3421 Surgery
topic_3422 Urology and nephrology
topic_3423 Complementary medicine
topic_3444 MRI
topic_3448 Neutron diffraction
topic_3452 Tomography
topic_3473 Data mining
topic_3474 Machine learning
topic_3489 Database management
topic_3500 Zoology
topic_3510 Protein sites, features and motifs
topic_3511 Nucleic acid sites, features and motifs
topic_3512 Gene transcripts
topic_3514 Protein-ligand interactions
topic_3515 Protein-drug interactions
topic_3516 Genotyping experiment
topic_3517 GWAS study
topic_3518 Microarray experiment
topic_3519 PCR experiment
topic_3520 Proteomics experiment
topic_3521 2D PAGE experiment
topic_3522 Northern blot experiment
topic_3523 RNAi experiment
topic_3524 Simulation experiment
topic_3525 Protein-nucleic acid interactions
topic_3526 Protein-protein interactions
topic_3527 Cellular process pathways
topic_3528 Disease pathways
topic_3529 Environmental information processing pathways
topic_3530 Genetic information processing pathways
topic_3531 Protein super-secondary structure
topic_3533 Protein active sites
topic_3534 Protein binding sites
topic_3535 Protein-nucleic acid binding sites
topic_3536 Protein cleavage sites
topic_3537 Protein chemical modifications
topic_3538 Protein disordered structure
topic_3539 Protein domains
topic_3540 Protein key folding sites
topic_3541 Protein post-translational modifications
topic_3542 Protein secondary structure
topic_3543 Protein sequence repeats
topic_3544 Protein signal peptides
topic_3569 Applied mathematics
topic_3570 Pure mathematics
topic_3571 Data governance
topic_3572 Data quality management
topic_3573 Freshwater biology
topic_3574 Human genetics
topic_3575 Tropical medicine
topic_3576 Medical biotechnology
topic_3577 Personalised medicine
topic_3656 Immunoprecipitation experiment
topic_3673 Whole genome sequencing
topic_3674 Methylated DNA immunoprecipitation
topic_3676 Exome sequencing
topic_3678 Experimental design and studies
topic_3679 Animal study
topic_3697 Microbial ecology
topic_3794 RNA immunoprecipitation
topic_3796 Population genomics
topic_3810 Agricultural science
topic_3837 Metagenomic sequencing
topic_3855 Environmental science
topic_3892 Biomolecular simulation
topic_3895 Synthetic biology
topic_3912 Genetic engineering
topic_3922 Proteogenomics
topic_3930 Immunogenetics
topic_3934 Cytometry
topic_3940 Chromosome conformation capture
topic_3941 Metatranscriptomics
topic_3943 Paleogenomics
topic_3944 Cladistics
topic_3945 Molecular evolution
topic_3948 Immunoinformatics
topic_3954 Echography
topic_3955 Fluxomics
topic_3957 Protein interaction experiment
topic_3958 Copy number variation
topic_3959 Cytogenetics
topic_3966 Vaccinology
topic_3967 Immunomics
topic_3974 Epistasis`;
