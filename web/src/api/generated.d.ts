// Generated from the OpenAPI document by `npm run web:types`. Do not edit.
export interface paths {
    "/about": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Describe this shed */
        get: operations["About_about"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/address-verifications": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Have a link mailed to an address, unless you have verified it already */
        post: operations["Addresses_request"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/address-verifications/confirmation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Use that link, which makes its address your account's, verified */
        post: operations["Addresses_confirm"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List every write, newest first */
        get: operations["Audit_site"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/{provider}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Start a sign-in with one of the providers that `/about` lists */
        get: operations["OAuth_begin"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/{provider}/callback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Where the provider sends the browser back to */
        get: operations["OAuth_callback"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/{provider}/link": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Start adding this provider to your account */
        post: operations["OAuth_link"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/login": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Sign in with a password */
        post: operations["Auth_login"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/logout": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** End the session that is sent, or all of yours */
        post: operations["Auth_logout"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/auth/sign-up": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Create an account for the identity of a provider's callback, and sign in to it */
        post: operations["Identities_signUp"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/changes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the public changes after a cursor, in the order of their commits */
        get: operations["Changes_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/changes.atom": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The last 50 releases and withdrawals, as an Atom feed */
        get: operations["Changes_atom"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the edits to records, annotations and lists, newest first */
        get: operations["Edits_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits.atom": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The last 50 public edits, as an Atom feed */
        get: operations["Edits_atom"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits/{edit}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show an edit, with the state that it left */
        get: operations["Edits_show"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits/{edit}/diff": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Compare the states after two edits, as a JSON Patch */
        get: operations["Edits_diff"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits/{edit}/hidden": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Hide an edit, and take back whatever of it is still shown */
        put: operations["Edits_hide"];
        post?: never;
        /** Show an edit in the history again */
        delete: operations["Edits_reveal"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits/{edit}/patrolled": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Mark an edit as checked */
        put: operations["Edits_patrol"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits/{edit}/revert": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Go back to the state after this edit, if you may change all that differs */
        post: operations["Edits_revert"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/edits/{edit}/undo": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Take back this edit alone; 409 if a later one changed the same */
        post: operations["Edits_undo"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/environments": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Work out the environments for a selection of revisions, with their conflicts and their files */
        post: operations["Exports_environments"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/facets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Count the results of a search by type, tag, owner, annotation and format */
        get: operations["Search_facets"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List groups */
        get: operations["Groups_list"];
        put?: never;
        /** Create a group, with you as its admin */
        post: operations["Groups_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a group */
        get: operations["Groups_show"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Change a group's description, website or what it requires of uploads */
        patch: operations["Groups_update"];
        trace?: never;
    };
    "/groups/{group}/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the changes to a group */
        get: operations["Audit_group"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List GPG keys */
        get: operations["GroupKeys_list"];
        put?: never;
        /** Add a GPG public key, or update it */
        post: operations["GroupKeys_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}/keys/{fingerprint}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Mark a key as revoked, for good */
        delete: operations["GroupKeys_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}/members": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List a group's members */
        get: operations["Groups_members"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}/members/{user}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Add a member, or change their role */
        put: operations["Groups_setMember"];
        post?: never;
        /** Leave a group, or as its admin remove a member */
        delete: operations["Groups_removeMember"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}/quota": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a group's limits and use */
        get: operations["Quotas_ofGroup"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Change a group's limits. Where it has one of its own, it uses no user's quota */
        patch: operations["Quotas_setOfGroup"];
        trace?: never;
    };
    "/groups/{group}/second-factor": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell whether a group requires a second factor, and which members have one */
        get: operations["SecondFactorRequirements_show"];
        /** Require a second factor, which suspends the members who lack one, or stop requiring it */
        put: operations["SecondFactorRequirements_change"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}/suspensions/{user}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Confirm a suspended member who has turned on a second factor, which gives them their rights */
        delete: operations["SecondFactorRequirements_confirm"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/groups/{group}/tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the tokens that act for a group */
        get: operations["Tokens_listForGroup"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/guides": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show the site's guides, in one language */
        get: operations["Guides_show"];
        /** Replace the guides. If any file is bad, the old ones stay */
        put: operations["Guides_load"];
        post?: never;
        /** Take the guides down */
        delete: operations["Guides_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/identities": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Link the identity of a provider's callback to your account, or move it there */
        post: operations["Identities_link"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List or search installables */
        get: operations["Search_search"];
        put?: never;
        /** Create an installable, for yourself or a group of yours */
        post: operations["Installables_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{installableId}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show an installable by its id, which Galaxy puts in links */
        get: operations["Installables_showById"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show an installable */
        get: operations["Installables_show"];
        put?: never;
        post?: never;
        /** Delete an installable that never had a public revision, which frees its name */
        delete: operations["EmptyInstallables_remove"];
        options?: never;
        head?: never;
        /** Change the fields that are given */
        patch: operations["Installables_update"];
        trace?: never;
    };
    "/installables/{owner}/{name}/annotations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Change the annotations that are given. Replacing someone else's takes `basedOn` */
        patch: operations["Records_annotate"];
        trace?: never;
    };
    "/installables/{owner}/{name}/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the changes to an installable */
        get: operations["Audit_installable"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/compare/{from}/{to}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Compare the files, tools and pins of two revisions */
        get: operations["Revisions_compare"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/controller": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Hand control to a user or group. All grants end; owner/name stays */
        put: operations["Installables_handOver"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/dependents": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the suites and other installables that pin this one */
        get: operations["Revisions_dependents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/deprecation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Deprecate an installable; it still installs */
        put: operations["Installables_deprecate"];
        post?: never;
        /** End a deprecation */
        delete: operations["Installables_undeprecate"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/downloads": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Count downloads by day and by version, and requests for citations and environments */
        get: operations["Downloads_statistics"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/grants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List who has a role on it, besides its controller */
        get: operations["Installables_listGrants"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/grants/{grantee}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Give a user or group a role */
        put: operations["Installables_grant"];
        post?: never;
        /** Take a role away */
        delete: operations["Installables_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/record": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show what maintainers, the archive and the community say of it, each apart */
        get: operations["Records_layers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Change the given fields of the record and of the annotations, all or none, as one edit */
        patch: operations["Records_edit"];
        trace?: never;
    };
    "/installables/{owner}/{name}/record/sources": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show which fields of the record a source will overwrite with its next release */
        get: operations["RecordSources_show"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List revisions, the highest version first */
        get: operations["Revisions_list"];
        put?: never;
        /** Upload a revision. Repeating an upload is harmless */
        post: operations["Publish_upload"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a revision, by version, by changeset id or as `latest` */
        get: operations["Revisions_show"];
        put?: never;
        post?: never;
        /** Discard a private revision */
        delete: operations["Withdrawals_discard"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/addresses": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell where TRS and OCI clients find it */
        get: operations["Exports_addresses"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/archive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Download the stored archive */
        get: operations["Downloads_archive"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/citation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Cite it and all that it pins, as BibTeX, CSL-JSON or CITATION.cff */
        get: operations["Exports_citation"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/credits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show its authors, references and requirements, and those of its members and dependencies */
        get: operations["Exports_credits"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/environment": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get its tools' requirements as a conda file, a Containerfile or an Apptainer definition */
        get: operations["Exports_environment"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/files": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List its files */
        get: operations["Revisions_files"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/files/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a file: an image with its type, anything else as `application/octet-stream` */
        get: operations["Downloads_file"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/install-plan": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List all that is installed with a revision, with checksums, signatures and keys */
        get: operations["Revisions_plan"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/log-entry": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get a public revision's entry in the log, with the proof that it is there */
        get: operations["Log_entry"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/quarantine": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Block the bytes of a revision, and of every other with the same files */
        put: operations["Withdrawals_quarantine"];
        post?: never;
        /** Lift a quarantine */
        delete: operations["Withdrawals_unquarantine"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/release": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Make a private revision public, for good */
        post: operations["Publish_release"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/replacement": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Name the revision to move to, in any installable */
        put: operations["Withdrawals_replace"];
        post?: never;
        /** Remove the replacement */
        delete: operations["Withdrawals_clearReplacement"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/sbom": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List all that it consists of and needs, as CycloneDX 1.7 */
        get: operations["Exports_sbom"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/signature": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Download a signature, for `gpg --verify`. The revision itself lists them all */
        get: operations["Signatures_download"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/signatures": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Add a signature over the stored archive, in place of that key's older one. 200 means that none was stored */
        post: operations["Signatures_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/tools": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List its tools with their help, inputs, outputs and citations */
        get: operations["Revisions_tools"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/upgrade-path": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List its replacement, the replacement of that, and so on */
        get: operations["Revisions_upgradePath"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/workflow-tools": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the tools that its workflows use, on this shed or another */
        get: operations["Revisions_workflowTools"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/revisions/{version}/yank": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Yank a revision: it stops being the latest, and exact pins still work */
        put: operations["Withdrawals_yank"];
        post?: never;
        /** Undo a yank */
        delete: operations["Withdrawals_unyank"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/shared-tool-ids": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List other owners' installables that have a tool with the same id */
        get: operations["Revisions_sharedToolIds"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/suite-revisions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Publish a suite revision from a list of members */
        post: operations["Suites_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/suite-revisions/refresh": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Publish a suite revision with the outdated members moved to their latest */
        post: operations["Suites_refresh"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/type": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Change the type of an installable that never had a public revision */
        put: operations["EmptyInstallables_retype"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/installables/{owner}/{name}/workflow-uses": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the workflows that use its tools */
        get: operations["Revisions_workflowUses"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/job-tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Trade a trusted CI job's identity token, once, for a token of minutes */
        post: operations["JobTokens_trade"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/job-tokens/renewals": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Give a job's token its minutes again */
        post: operations["JobTokens_renew"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lists": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the published lists and your own, the featured ones first */
        get: operations["Lists_search"];
        put?: never;
        /** Start a list */
        post: operations["Lists_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lists/{list}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a list */
        get: operations["Lists_show"];
        put?: never;
        post?: never;
        /** Delete a list and its history */
        delete: operations["Lists_remove"];
        options?: never;
        head?: never;
        /** Change the fields that are given. Replacing someone else's takes `basedOn` */
        patch: operations["Lists_update"];
        trace?: never;
    };
    "/lists/{list}/featured": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Show a published list on the home page */
        put: operations["Lists_feature"];
        post?: never;
        /** Take a list off the home page */
        delete: operations["Lists_unfeature"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lists/{list}/items/{owner}/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Add an installable at the end, or change its version or note */
        put: operations["Lists_putItem"];
        post?: never;
        /** Take an installable off a list */
        delete: operations["Lists_removeItem"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lists/{list}/suite": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Publish a suite revision that pins the items, and create the suite if it is new */
        post: operations["Lists_suite"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/lists/{list}/tool-list": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The items as a tool list for Ephemeris, pinned as they are now */
        get: operations["Lists_toolList"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/locks/check": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Tell which pins are missing, withdrawn, broken, replaced, deprecated or outdated, or need such a revision */
        post: operations["Locks_check"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/locks/resolve": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Find the exact revisions for tools and installables, and all that they need */
        post: operations["Locks_resolve"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/log": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get the log's public key and its newest checkpoint */
        get: operations["Log_status"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/log/announcements": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the entries that tell of a restart of the log, or of a revision that was lost */
        get: operations["Log_announcements"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/log/find": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Find the entries of many revisions */
        get: operations["Log_find"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mail": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the mails that wait, and those of the last two weeks, without their text */
        get: operations["Mail_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mail/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Send a test mail now, and fail if the SMTP server does not take it */
        post: operations["Mail_sendTest"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show who the credential belongs to */
        get: operations["Me_me"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/concerns": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List what needs your attention, as far as the credential may see it, the most pressing first */
        get: operations["Dashboard_concerns"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/favourites": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List your favourites, the newest first */
        get: operations["Favourites_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/favourites/{owner}/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell whether it is a favourite of yours */
        get: operations["Favourites_show"];
        /** Add a favourite */
        put: operations["Favourites_add"];
        post?: never;
        /** Remove a favourite */
        delete: operations["Favourites_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/installables": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List all that you can publish to, by any route */
        get: operations["Dashboard_installables"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/second-factor": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Turn your second factor on, or move it to another app. This ends your sessions */
        post: operations["SecondFactor_turnOn"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/second-factor/off": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Turn your second factor off. This ends your sessions */
        post: operations["SecondFactor_turnOff"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/second-factor/recovery-codes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Replace all your recovery codes. This ends your sessions */
        post: operations["SecondFactor_renewRecoveryCodes"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/me/second-factor/setup": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Make a secret for an authenticator app. Nothing is stored yet */
        post: operations["SecondFactor_setUp"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mirror": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show the state of the upstream, and of what is mirrored from it */
        get: operations["Mirror_show"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mirror/fetches": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Have a repository fetched or checked now. It is `waiting` until that is done */
        post: operations["Mirror_fetch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mirror/misses": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Forget a repository's misses, and its failure if it is not here */
        delete: operations["Mirror_forget"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mirror/released-names": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Let site admins give the name of one of the upstream's owners to a user or group here */
        post: operations["Mirror_release"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mirror/repositories": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the repositories that wait, have failed, were missed or are mirrored, in that order */
        get: operations["Mirror_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/owners/{owner}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell whether a name is a user or a group, and what it requires of uploads */
        get: operations["Users_owner"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/owners/{owner}/controller": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Hand over all of an imported owner's read-only installables. A user also becomes the group's admin */
        put: operations["HandOver_handOver"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/owners/{owner}/downloads": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Count the downloads of an owner's installables between two dates, by day, month or year */
        get: operations["OwnerDownloads_byPeriod"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/owners/{owner}/downloads.csv": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get those counts as a table for a spreadsheet */
        get: operations["OwnerDownloads_csv"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/owners/{owner}/downloads/installables": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Count them for each installable that has a public revision, the highest first */
        get: operations["OwnerDownloads_byInstallable"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/owners/{owner}/trust-settings": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show whether only trusted workflows may publish, and which sites can be trusted */
        get: operations["Trusts_settings"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Let only trusted workflows publish, or allow the other ways again */
        patch: operations["Trusts_changeSettings"];
        trace?: never;
    };
    "/owners/{owner}/trusts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the CI workflows that an owner trusts, the oldest first */
        get: operations["Trusts_list"];
        put?: never;
        /** Trust a CI workflow to publish for an owner. 200 means that it was trusted so already */
        post: operations["Trusts_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/owners/{owner}/trusts/{trust}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Remove a trust, which ends its tokens */
        delete: operations["Trusts_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/password-resets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Have a link mailed, if an account has verified this address. The reply is the same if none has */
        post: operations["Recovery_request"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/password-resets/confirmation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Use a link to set a new password. That ends the account's sessions, and starts none */
        post: operations["Recovery_reset"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/password-resets/preview": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Show a link's account, and the tokens that a reset would leave. It changes nothing */
        post: operations["Recovery_preview"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/publish-checks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Tell what a publish would do, or refuse as it would. Without a credential, only what is public counts */
        post: operations["Checks_check"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/quarantine": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List quarantined revisions */
        get: operations["Withdrawals_quarantined"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/reviews": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List what is under review and yours, or for a site admin all of it, oldest first */
        get: operations["Reviews_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/reviews/{owner}/{name}/approve": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Make it public, with revisions that are held for it */
        post: operations["Reviews_approve"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/reviews/{owner}/{name}/reject": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Tell its maintainers why it stays hidden. Its revisions are no longer held */
        post: operations["Reviews_reject"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/reviews/{owner}/{name}/resubmit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Ask for another look. The rejected revisions are held again, unless another has followed them */
        post: operations["Reviews_resubmit"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/sources": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List sources */
        get: operations["Sources_list"];
        put?: never;
        /** Register a release line, an apps.yaml or a toolinfo.json, and visit it */
        post: operations["Sources_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/sources/{source}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a source */
        get: operations["Sources_show"];
        put?: never;
        post?: never;
        /** Stop visiting a source. What it has published stays */
        delete: operations["Sources_remove"];
        options?: never;
        head?: never;
        /** Change the fields that are given, and visit it. From now on it acts as you */
        patch: operations["Sources_update"];
        trace?: never;
    };
    "/sources/{source}/push": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Ask for a visit, with a git host's webhook that is signed with the secret */
        post: operations["Sources_push"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/sources/{source}/secret": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Replace the secret that pushes are signed with */
        post: operations["Sources_renewSecret"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/sources/{source}/visits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List its last visits, newest first */
        get: operations["Sources_runs"];
        put?: never;
        /** Ask for a visit or a dry run, or confirm a dry run */
        post: operations["Sources_visit"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/sources/{source}/visits/{visit}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a visit, with its log */
        get: operations["Sources_run"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/sources/guess": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell which kind and URL a source would get for an address, without fetching it */
        get: operations["Sources_guess"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/suites": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Create a suite and publish its first revision, both or neither */
        post: operations["FirstRevisions_suite"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tags": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List tags */
        get: operations["Tags_list"];
        put?: never;
        /** Create a tag with a description. Using a new tag creates it too */
        post: operations["Tags_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tags/{tag}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a tag */
        get: operations["Tags_show"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List your tokens */
        get: operations["Tokens_list"];
        put?: never;
        /** Create an API token */
        post: operations["Tokens_issue"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tokens/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Revoke a token of yours, or of a group that you are an admin of */
        delete: operations["Tokens_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/tokens/current": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Revoke the token that is sent */
        delete: operations["Tokens_revokeCurrent"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/toolinfo.json": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** All that has a latest revision as toolinfo; with `type=external`, what is hosted elsewhere */
        get: operations["Toolinfo_all"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/uploads": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Create an installable and upload its first revision, both or neither */
        post: operations["FirstRevisions_upload"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List accounts */
        get: operations["Users_list"];
        put?: never;
        /** Sign up, or as a site admin create an account */
        post: operations["Users_signUp"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a user's public profile */
        get: operations["Users_profile"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Disable, enable, promote or demote a user, or make them a moderator */
        patch: operations["Users_changeStanding"];
        trace?: never;
    };
    "/users/{user}/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the changes to an account */
        get: operations["Audit_user"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/email": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Change an e-mail address */
        put: operations["Users_changeEmail"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/identities": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List a user's identities at providers */
        get: operations["Identities_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/identities/{identity}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Unlink an identity, which ends the user's sessions */
        delete: operations["Identities_unlink"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List GPG keys */
        get: operations["UserKeys_list"];
        put?: never;
        /** Add a GPG public key, or update it */
        post: operations["UserKeys_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/keys/{fingerprint}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Mark a key as revoked, for good */
        delete: operations["UserKeys_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/mailbox": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show whether a user's address is verified, and which notices they have turned off */
        get: operations["Addresses_view"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Turn notices off or on */
        patch: operations["Addresses_change"];
        trace?: never;
    };
    "/users/{user}/password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Change or reset a password as POST does, but with an empty reply */
        put: operations["Users_changePassword"];
        /** Change or reset a password, which ends the user's sessions, and tell which tokens remain */
        post: operations["Users_setPassword"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/quota": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a user's limits and use, with what they pay for in groups */
        get: operations["Quotas_ofUser"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Change a user's limits */
        patch: operations["Quotas_setOfUser"];
        trace?: never;
    };
    "/users/{user}/second-factor": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell whether a user has a second factor, and which of their groups require one */
        get: operations["SecondFactor_show"];
        put?: never;
        post?: never;
        /** Remove someone else's second factor, which ends their sessions */
        delete: operations["SecondFactor_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/users/{user}/settings": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Change what a user requires of uploads */
        patch: operations["Users_changeSettings"];
        trace?: never;
    };
    "/users/{user}/tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List a user's tokens */
        get: operations["Tokens_listForUser"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/vocabularies": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the terms that annotations choose from */
        get: operations["Vocabularies_all"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/vocabularies/{vocabulary}/{term}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Add a term to `audiences` or `useCases`, or change its wording */
        put: operations["Vocabularies_set"];
        post?: never;
        /** Stop offering a term. Annotations that have it keep it */
        delete: operations["Vocabularies_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/webhooks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List webhooks */
        get: operations["Webhooks_list"];
        put?: never;
        /** Have a URL told of publishes, yanks and deprecations */
        post: operations["Webhooks_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/webhooks/{webhook}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Show a webhook */
        get: operations["Webhooks_show"];
        put?: never;
        post?: never;
        /** Remove a webhook, with its log and whatever it is still owed */
        delete: operations["Webhooks_remove"];
        options?: never;
        head?: never;
        /** Change the fields that are given */
        patch: operations["Webhooks_update"];
        trace?: never;
    };
    "/webhooks/{webhook}/deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List its last deliveries with their attempts, newest first */
        get: operations["Webhooks_deliveries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/webhooks/{webhook}/deliveries/{delivery}/resend": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Tell of the same change again, in a new delivery */
        post: operations["Webhooks_resend"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/webhooks/{webhook}/ping": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Send a delivery that tells of nothing */
        post: operations["Webhooks_ping"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/webhooks/{webhook}/secret": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Replace the secret that deliveries are signed with */
        post: operations["Webhooks_renewSecret"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        About: {
            /** @description How to reach its operator: an e-mail address, a URL or a few words */
            contact: string | null;
            limits: {
                entries: number;
                macroNodes: number;
                parsedFileBytes: number;
                unpackedBytes: number;
                uploadBytes: number;
            };
            /** @description Whether it sends mail, so that an address can be verified and a password reset */
            mail: boolean;
            /** @description If false, only the account `admin` signs in with a password */
            passwords: boolean;
            providerDetails: {
                label: string;
                name: string;
                /** @enum {string} */
                signup: "open" | "groups" | "closed";
            }[];
            /** @description Those that one can sign in with, such as `github` */
            providers: string[];
            requireLogin: boolean;
            requireReview: boolean;
            /** @enum {string} */
            signup: "open" | "closed";
            /** @constant */
            software: "galaxy-shed";
            /** @description The public URL */
            url: string;
            version: string;
        };
        Account: {
            /** Format: date-time */
            createdAt: string;
            disabled: boolean;
            email: string | null;
            groups: {
                name: string;
                /** @enum {string} */
                role: "admin" | "member";
            }[];
            hasPassword: boolean;
            /** @description May hide, reveal and patrol edits, as site admins may */
            moderator: boolean;
            name: string;
            /** @description The names of the linked providers, such as `github` */
            providers: string[];
            siteAdmin: boolean;
        };
        Addresses: {
            /** @description Its OCI reference; null while it is private, or if the shed's URL has a path */
            oci: string | null;
            /** @description Its URL in GA4GH TRS; null while it is private */
            trs: string | null;
            /** @description The TRS id and URL of each of its workflows; none while it is private */
            workflows: {
                id: string;
                name: string;
                path: string;
                url: string;
            }[];
        };
        AiidalabApp: {
            /** @description That of the highest version */
            metadata: components["schemas"]["AppMetadata"];
            name: string;
            releases: {
                [key: string]: {
                    environment: components["schemas"]["AppEnvironment"];
                    metadata: components["schemas"]["AppMetadata"];
                    url: string;
                };
            };
        };
        AiidalabIndex: {
            apps: {
                [key: string]: {
                    categories: string[];
                    name: string;
                };
            };
            categories: {
                [key: string]: {
                    /** @default  */
                    description?: string;
                    title: string;
                };
            };
        };
        Allowance: {
            /** @description What was imported, or stored before the shed had quotas. It is no part of `used` */
            exempt: number;
            /** @description False if a site admin has set the limit for this owner */
            isDefault: boolean;
            limit: number;
            /** @description What counts against the limit. For a user, that includes what they pay for in groups */
            used: number;
        };
        Annotations: {
            /** @description Terms of the vocabulary `audiences` */
            audiences: string[];
            broken: {
                /** Format: date-time */
                at: string;
                by: string;
                reason: string;
            } | null;
            /** @description Counts only where the record has none */
            documentationUrl: string | null;
            /** @description Users who offer to answer questions */
            helpers: string[];
            notes: string;
            screenshotUrls: string[];
            /** @description Users who offer to test new revisions */
            testers: string[];
            /** @description Such as `edam:topic_0080` and `wikidata:Q7020` */
            topics: string[];
            /** @description Terms of the vocabulary `useCases` */
            useCases: string[];
            videoUrls: string[];
        };
        App: {
            environment: components["schemas"]["AppEnvironment"];
            metadata: components["schemas"]["AppMetadata"];
        };
        AppEnvironment: {
            jupyter_requirements?: string[];
            python_requirements?: string[];
        };
        AppMetadata: {
            authors?: string;
            categories?: string[];
            citations?: ({
                authors: string[];
                doi: string;
                issue?: string;
                journal: string;
                pages?: string;
                title?: string;
                volume?: string;
                year: string;
            } | {
                link?: string;
                text: string;
            })[];
            description?: string;
            documentation_url?: string;
            external_url?: string;
            logo?: string;
            requires?: {
                [key: string]: string[];
            };
            /** @enum {string} */
            state?: "registered" | "development" | "stable";
            title?: string;
            version?: string;
        };
        Approved: {
            annotations: components["schemas"]["Annotations"];
            authors: components["schemas"]["RecordAuthor"][];
            bugTrackerUrl: string | null;
            /** @description Who is in charge: the owner, unless it was handed over */
            controller: string;
            /** Format: date-time */
            createdAt: string;
            deprecated: boolean;
            deprecationReason: string | null;
            description: string;
            documentationUrl: string | null;
            downloads: number;
            dryRun: boolean;
            feedbackUrl: string | null;
            homepage: string | null;
            /** @description A URL, or the path of an image in the latest revision */
            icon: string | null;
            id: number;
            /** @description The URL of the shed or the toolinfo file that it came from */
            importedFrom: string | null;
            /** @description The versions that are rejected, or were held but are not named or are quarantined */
            keptPrivate: string[];
            /** @description Those that it speaks to its users */
            languages: string[];
            /** @description The highest version that is public and not withdrawn */
            latest: string | null;
            license: string | null;
            name: string;
            /**
             * @description `unchanged`: it was public already
             * @enum {string}
             */
            outcome: "approved" | "unchanged";
            owner: string;
            /** @description Only a dry run has one. Send it with the real request, to get just this */
            preview?: string;
            /** @description It follows that, until a site admin hands it over */
            readOnly: boolean;
            released: {
                heldAs: string;
                version: string;
                warnings: components["schemas"]["Finding"][];
            }[];
            requireVersionBump: boolean;
            /** @description Set while only its maintainers and site admins see it */
            review: ("pending" | "rejected") | null;
            /** @description Why it was rejected */
            reviewNote: string | null;
            sourceUrl: string | null;
            /** @description Who pays for the work */
            sponsor: string | null;
            state: ("registered" | "development" | "stable") | null;
            subtitle: string | null;
            successor: components["schemas"]["InstallableRef"] | null;
            synopsis: string;
            tags: string[];
            /** @description Programming languages and frameworks */
            technologies: string[];
            /** @description The version last made public */
            tip: string | null;
            /** @description The name for people */
            title: string | null;
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            /** Format: date-time */
            updatedAt: string;
        };
        AuditRecord: {
            action: string;
            actor: string;
            /** @description `user` for an account, `service` for the shed or a CI job. More kinds may be added */
            actorKind: string;
            /** Format: date-time */
            at: string;
            details: {
                [key: string]: unknown;
            };
            id: number;
            name: string | null;
            owner: string | null;
            /** @description The API token that was used */
            tokenId: number | null;
            version: string | null;
        };
        Author: {
            affiliation?: string;
            familyNames?: string;
            givenNames?: string;
            /** @enum {string} */
            kind: "person" | "organization";
            /** @description As it is shown */
            name: string;
            orcid?: string;
            url?: string;
        };
        Change: {
            /** @description Such as `revision.publish`; listed in docs/reference/events.md. More may be added */
            action: string;
            /** Format: date-time */
            at: string;
            changeset: string | null;
            /** @description Continues after this change */
            cursor: string;
            /** @description The commit message, or the reason for a withdrawal */
            message: string | null;
            name: string;
            owner: string;
            replacement: components["schemas"]["RevisionRef"] | null;
            successor: components["schemas"]["InstallableRef"] | null;
            /** @description Null where the change is to the installable */
            version: string | null;
        };
        ChangePage: {
            /** @description Send it as `after` next time. Its form may change */
            cursor: string;
            /** @description Oldest first */
            items: components["schemas"]["Change"][];
            /** @description The URL of the next page */
            next: string | null;
            /** @description How many changes there are after the cursor that was sent */
            total: number;
        };
        Comparison: {
            files: {
                binary: boolean;
                /** @enum {string} */
                change: "added" | "removed" | "modified";
                /** @description The new executable bit, if that changed */
                executable: boolean | null;
                /** @description Given if their kind changed */
                lineEnds?: {
                    /** @enum {string} */
                    from: "LF" | "CRLF" | "CR" | "mixed";
                    /** @enum {string} */
                    to: "LF" | "CRLF" | "CR" | "mixed";
                };
                /**
                 * @description Given if the text is otherwise the same
                 * @enum {string}
                 */
                only?: "line-ends" | "encoding";
                /** @description A unified diff; null for a binary file or a very large change */
                patch: string | null;
                path: string;
            }[];
            from: string;
            pins: {
                from: string | null;
                name: string;
                owner: string;
                to: string | null;
            }[];
            to: string;
            /** @description Those that changed, with their versions */
            tools: {
                from: string | null;
                id: string;
                to: string | null;
            }[];
        };
        Concern: {
            installable?: components["schemas"]["InstallableRef"];
            /**
             * @description Ignore a kind that you do not know
             * @enum {string}
             */
            kind: "token-expiring" | "review-rejected" | "source-failed" | "webhook-paused" | "suite-outdated" | "source-paused" | "held-revisions" | "private-revisions";
            /** @description A word or two for people */
            label: string;
            message: string;
            source?: number;
            /** @description What it is about, for people */
            subject: string;
            token?: {
                group: string | null;
                id: number;
                user: string;
            };
            webhook?: number;
        };
        Creator: {
            email: string | null;
            familyName: string | null;
            givenName: string | null;
            identifier: string | null;
            /** @enum {string} */
            kind: "person" | "organization";
            name: string | null;
            url: string | null;
        };
        Credit: {
            authors: components["schemas"]["Author"][];
            dependencies: components["schemas"]["Credit"][];
            members: components["schemas"]["Credit"][];
            name: string;
            owner: string;
            references: components["schemas"]["Work"][];
            /** @description It is elsewhere in the tree in full, so its lists are empty here */
            repeated: boolean;
            requirements: components["schemas"]["Requirement"][];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            version: string;
        };
        DataManager: {
            dataTables: string[];
            id: string;
            name: string;
            toolPath: string;
            version: string;
        };
        Delivery: {
            attempts: {
                /** Format: date-time */
                at: string;
                error: string | null;
                /** @description Of the reply */
                status: number | null;
            }[];
            id: number;
            nextAttemptAt: string | null;
            payload: components["schemas"]["WebhookPayload"];
            /** @enum {string} */
            status: "pending" | "delivered" | "failed";
        };
        Dependent: {
            /** @description This is the dependent's latest revision; if not, only older ones pin it */
            current: boolean;
            /** @enum {string} */
            kind: "member" | "dependency";
            name: string;
            owner: string;
            pinnedVersion: string;
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            version: string;
        };
        Downloads: {
            /** @description Requests for a citation, of all time */
            citations: number;
            /** @description The recent days that had any, in UTC */
            days: {
                count: number;
                /** Format: date */
                day: string;
            }[];
            /** @description Requests for an environment, of all time */
            environments: number;
            total: number;
            /** @description Of all time */
            versions: {
                count: number;
                version: string;
            }[];
        };
        Edit: {
            /** @enum {string} */
            action: "create" | "edit" | "revert" | "undo" | "hide";
            /** Format: date-time */
            at: string;
            /** @description Null where it is hidden from you, like the comment */
            author: string | null;
            comment: string | null;
            /** @description What it changed, such as `annotations.broken` */
            fields: string[];
            hidden: boolean;
            id: number;
            installable: components["schemas"]["InstallableRef"] | null;
            list: {
                id: number;
                title: string;
            } | null;
            patrolled: boolean;
            /** @description The edit that it reverts to, undoes or hides */
            target: number | null;
        };
        EditDetail: {
            /** @enum {string} */
            action: "create" | "edit" | "revert" | "undo" | "hide";
            /** Format: date-time */
            at: string;
            /** @description Null where it is hidden from you, like the comment */
            author: string | null;
            comment: string | null;
            /** @description What it changed, such as `annotations.broken` */
            fields: string[];
            hidden: boolean;
            id: number;
            installable: components["schemas"]["InstallableRef"] | null;
            list: {
                id: number;
                title: string;
            } | null;
            patrolled: boolean;
            /** @description The layers `record` and `annotations`, or `list`, without their empty fields */
            state: {
                [key: string]: {
                    [key: string]: unknown;
                };
            };
            /** @description The edit that it reverts to, undoes or hides */
            target: number | null;
        };
        EditDiff: {
            /** @description The layers `record` and `annotations`, or `list`, without their empty fields */
            after: {
                [key: string]: {
                    [key: string]: unknown;
                };
            };
            /** @description The layers `record` and `annotations`, or `list`, without their empty fields */
            before: {
                [key: string]: {
                    [key: string]: unknown;
                };
            };
            /** @description Null where nothing came before */
            from: number | null;
            /** @description A JSON Patch (RFC 6902) from `before` to `after` */
            patch: {
                /** @enum {string} */
                op: "add" | "remove" | "replace";
                path: string;
                value?: unknown;
            }[];
            to: number;
        };
        EditOutcome: {
            /** @description The new edit; null if there was nothing to change */
            edit: components["schemas"]["Edit"] | null;
        };
        Environments: {
            conflicts: {
                name: string;
                versions: {
                    tools: components["schemas"]["ToolRef"][];
                    version: string;
                }[];
            }[];
            environments: {
                name: string;
                packages: {
                    name: string;
                    version: string | null;
                }[];
                /** @description Those that run in it */
                tools: components["schemas"]["ToolRef"][];
            }[];
            files: {
                content: string;
                /** @enum {string} */
                format: "conda" | "docker" | "apptainer";
                name: string;
            }[];
            warnings: components["schemas"]["Finding"][];
        };
        Facets: {
            /** @description The 100 most frequent */
            audiences: {
                count: number;
                value: string;
            }[];
            /** @description The 100 most frequent */
            broken: {
                count: number;
                value: string;
            }[];
            /** @description The 100 most frequent */
            inputs: {
                count: number;
                value: string;
            }[];
            /** @description The 100 most frequent */
            outputs: {
                count: number;
                value: string;
            }[];
            /** @description The 100 most frequent */
            owners: {
                count: number;
                value: string;
            }[];
            /** @description True if nothing matches `q` as it was typed, and the results are those of other words */
            similar: boolean;
            /** @description The corrected `q`, if there is one */
            suggestion: string | null;
            /** @description The 100 most frequent */
            tags: {
                count: number;
                value: string;
            }[];
            /** @description The 100 most frequent */
            types: {
                count: number;
                value: string;
            }[];
            /** @description The 100 most frequent */
            useCases: {
                count: number;
                value: string;
            }[];
        };
        Favourite: {
            favourite: boolean;
        };
        File: {
            executable: boolean;
            path: string;
            sha256: string;
            size: number;
        };
        Finding: {
            /** @description Stable; listed in docs/errors.md */
            code: string;
            line?: number;
            message: string;
            /** @description A file of the archive, or a field of the request */
            path?: string;
        };
        ForeseenRevision: {
            dependencies?: string[];
            members?: string[];
            name: string;
            owner: string;
            /** @enum {string} */
            state: "latest" | "public" | "held" | "private";
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            version: string;
        };
        FoundInstallable: {
            annotations: components["schemas"]["Annotations"];
            authors: components["schemas"]["RecordAuthor"][];
            bugTrackerUrl: string | null;
            /** @description Who is in charge: the owner, unless it was handed over */
            controller: string;
            /** Format: date-time */
            createdAt: string;
            deprecated: boolean;
            deprecationReason: string | null;
            description: string;
            documentationUrl: string | null;
            downloads: number;
            feedbackUrl: string | null;
            homepage: string | null;
            /** @description A URL, or the path of an image in the latest revision */
            icon: string | null;
            id: number;
            /** @description The URL of the shed or the toolinfo file that it came from */
            importedFrom: string | null;
            /** @description Those that it speaks to its users */
            languages: string[];
            /** @description The highest version that is public and not withdrawn */
            latest: string | null;
            license: string | null;
            /** @description With `q`: where the words were found, the best place first */
            matches?: components["schemas"]["SearchMatch"][];
            name: string;
            owner: string;
            /** @description It follows that, until a site admin hands it over */
            readOnly: boolean;
            requireVersionBump: boolean;
            /** @description Set while only its maintainers and site admins see it */
            review: ("pending" | "rejected") | null;
            /** @description Why it was rejected */
            reviewNote: string | null;
            sourceUrl: string | null;
            /** @description Who pays for the work */
            sponsor: string | null;
            state: ("registered" | "development" | "stable") | null;
            subtitle: string | null;
            successor: components["schemas"]["InstallableRef"] | null;
            synopsis: string;
            tags: string[];
            /** @description Programming languages and frameworks */
            technologies: string[];
            /** @description The version last made public */
            tip: string | null;
            /** @description The name for people */
            title: string | null;
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            /** Format: date-time */
            updatedAt: string;
        };
        FoundLogEntries: {
            /** @description One for each pin, in that order; null if it is not public */
            items: (components["schemas"]["LogEntry"] | null)[];
        };
        Grant: {
            /** @enum {string} */
            kind: "user" | "group";
            name: string;
            /** @enum {string} */
            role: "maintainer" | "admin";
        };
        Group: {
            /** Format: date-time */
            createdAt: string;
            description: string;
            members: components["schemas"]["Member"][];
            name: string;
            requireVersionBump: boolean;
            website: string | null;
        };
        GuideCategory: {
            /** @description Markdown */
            description: string;
            /** @description In order; each has one of the two */
            entries: {
                document?: components["schemas"]["GuideDocument"];
                installable?: components["schemas"]["Installable"];
            }[];
            id: string;
            title: string;
        };
        GuideDocument: {
            /** @description Markdown */
            description: string;
            id: string;
            links: {
                label: string;
                url: string;
            }[];
            title: string;
        };
        GuidePage: {
            /** @description Each has one of the three; `category` is an id */
            blocks: {
                category?: string;
                document?: components["schemas"]["GuideDocument"];
                /** @description Markdown */
                markdown?: string;
            }[];
            id: string;
            title: string;
        };
        GuideReport: {
            categories: number;
            documents: number;
            dryRun: boolean;
            /** @description The texts that can be translated */
            messages: number;
            pages: number;
            /** @description How many of them each language has */
            translated: {
                [key: string]: number;
            };
            warnings: components["schemas"]["Finding"][];
        };
        Guides: {
            categories: components["schemas"]["GuideCategory"][];
            /** @description The one that was chosen. What it lacks is in English */
            language: string;
            languages: string[];
            pages: components["schemas"]["GuidePage"][];
        };
        Identity: {
            /** Format: date-time */
            createdAt: string;
            id: number;
            issuer: string;
            label: string;
            login: string | null;
            provider: string;
            /** @description False while no provider with this issuer is set up */
            usable: boolean;
        };
        Installable: {
            annotations: components["schemas"]["Annotations"];
            authors: components["schemas"]["RecordAuthor"][];
            bugTrackerUrl: string | null;
            /** @description Who is in charge: the owner, unless it was handed over */
            controller: string;
            /** Format: date-time */
            createdAt: string;
            deprecated: boolean;
            deprecationReason: string | null;
            description: string;
            documentationUrl: string | null;
            downloads: number;
            feedbackUrl: string | null;
            homepage: string | null;
            /** @description A URL, or the path of an image in the latest revision */
            icon: string | null;
            id: number;
            /** @description The URL of the shed or the toolinfo file that it came from */
            importedFrom: string | null;
            /** @description Those that it speaks to its users */
            languages: string[];
            /** @description The highest version that is public and not withdrawn */
            latest: string | null;
            license: string | null;
            name: string;
            owner: string;
            /** @description It follows that, until a site admin hands it over */
            readOnly: boolean;
            requireVersionBump: boolean;
            /** @description Set while only its maintainers and site admins see it */
            review: ("pending" | "rejected") | null;
            /** @description Why it was rejected */
            reviewNote: string | null;
            sourceUrl: string | null;
            /** @description Who pays for the work */
            sponsor: string | null;
            state: ("registered" | "development" | "stable") | null;
            subtitle: string | null;
            successor: components["schemas"]["InstallableRef"] | null;
            synopsis: string;
            tags: string[];
            /** @description Programming languages and frameworks */
            technologies: string[];
            /** @description The version last made public */
            tip: string | null;
            /** @description The name for people */
            title: string | null;
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            /** Format: date-time */
            updatedAt: string;
        };
        InstallableDetail: {
            annotations: components["schemas"]["Annotations"];
            authors: components["schemas"]["RecordAuthor"][];
            bugTrackerUrl: string | null;
            /** @description Who is in charge: the owner, unless it was handed over */
            controller: string;
            /** Format: date-time */
            createdAt: string;
            deprecated: boolean;
            deprecationReason: string | null;
            description: string;
            documentationUrl: string | null;
            downloads: number;
            feedbackUrl: string | null;
            homepage: string | null;
            /** @description A URL, or the path of an image in the latest revision */
            icon: string | null;
            id: number;
            /** @description The URL of the shed or the toolinfo file that it came from */
            importedFrom: string | null;
            /** @description Those that it speaks to its users */
            languages: string[];
            /** @description The highest version that is public and not withdrawn */
            latest: string | null;
            license: string | null;
            name: string;
            owner: string;
            /** @description It follows that, until a site admin hands it over */
            readOnly: boolean;
            requireVersionBump: boolean;
            /** @description Set while only its maintainers and site admins see it */
            review: ("pending" | "rejected") | null;
            /** @description Why it was rejected */
            reviewNote: string | null;
            /** @description The caller's role on it. Nobody has one while it is read-only */
            role: ("maintainer" | "admin") | null;
            sourceUrl: string | null;
            /** @description Who pays for the work */
            sponsor: string | null;
            state: ("registered" | "development" | "stable") | null;
            subtitle: string | null;
            successor: components["schemas"]["InstallableRef"] | null;
            synopsis: string;
            tags: string[];
            /** @description Programming languages and frameworks */
            technologies: string[];
            /** @description The version last made public */
            tip: string | null;
            /** @description The name for people */
            title: string | null;
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            /** Format: date-time */
            updatedAt: string;
        };
        InstallableDownloads: {
            count: number;
            name: string;
            owner: string;
            synopsis: string;
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
        };
        InstallableRef: {
            name: string;
            owner: string;
        };
        InstallPlan: {
            /** @description The root and all that it needs, each once, after what it pins */
            revisions: components["schemas"]["PlannedRevision"][];
            root: components["schemas"]["RevisionRef"];
        };
        JobToken: {
            /** Format: date-time */
            expiresAt: string;
            /** @description It acts for these. The first gets whatever names no owner */
            owners: string[];
            /** @description Prolongs the token, until the identity token expires */
            renewalToken: string;
            token: string;
        };
        Key: {
            armoredKey: string;
            /**
             * Format: date-time
             * @description When it was added here
             */
            createdAt: string;
            expiresAt: string | null;
            fingerprint: string;
            owner: string;
            /** @enum {string} */
            status: "valid" | "expired" | "revoked";
            userIds: string[];
        };
        License: {
            /** @description As their authors wrote them; best SPDX expressions */
            names: string[];
            /** @description Says the same to people */
            note: string;
            /**
             * @description `tools`, `workflows`, `citation`: its files. `stated`: the record when it was published. `installable`: today's record, because none is recorded for the revision
             * @enum {string}
             */
            source: "tools" | "workflows" | "citation" | "stated" | "installable";
            /** @description The names, joined by AND */
            text: string;
        };
        ListDetail: {
            /** @description In the reply to an edit: the fields that it changed, as `layer.field`. Empty if all were so already */
            changed?: string[];
            /** Format: date-time */
            createdAt: string;
            description: string;
            /** @description The last edit, to send as `basedOn` */
            edit: number | null;
            /** @description Whether the caller may change it */
            editable: boolean;
            featured: boolean;
            id: number;
            items: {
                installable: components["schemas"]["Installable"];
                name: string;
                note: string;
                /** @description Why `skipDiscouraged` would leave it out */
                objection: string | null;
                /** @description Why Galaxy cannot install it */
                obstacle: string | null;
                owner: string;
                /** @description Of the revision that it gives now, if there is one */
                standing: components["schemas"]["Standing"] | null;
                version: string | null;
            }[];
            owner: string;
            published: boolean;
            /** @description The number of items */
            size: number;
            title: string;
            /** Format: date-time */
            updatedAt: string;
        };
        ListItemRequest: {
            name: string;
            note?: string;
            owner: string;
            /** @description A public revision. Without one, whatever is the latest */
            version?: string | null;
        };
        ListSummary: {
            /** Format: date-time */
            createdAt: string;
            description: string;
            featured: boolean;
            id: number;
            owner: string;
            published: boolean;
            /** @description The number of items */
            size: number;
            title: string;
            /** Format: date-time */
            updatedAt: string;
        };
        LockCheck: {
            /** @description How many distinct pins there were */
            checked: number;
            /** @description Only the pins that there is something to say about */
            items: components["schemas"]["PinReport"][];
        };
        LogEntry: {
            /** @description Its place in the log, from 0 */
            index: number;
            text: string;
        };
        LogStatus: {
            /** @description How many of them tell of a restart or a loss */
            announcements: number;
            /** @description The newest checkpoint, as at `/tlog/checkpoint` */
            checkpoint: string;
            /** @description The log's public key, as `NAME+ID+BASE64` */
            key: string;
            /** @description How many entries the log has */
            size: number;
        };
        Mail: {
            attempts: number;
            /** @description How many events or requests it stands for */
            causes: number;
            email: string;
            /** @description Why its last attempt failed */
            error: string | null;
            id: number;
            kind: string;
            nextAttemptAt: string | null;
            /** Format: date-time */
            queuedAt: string;
            /**
             * @description `sent` means that the SMTP server took it
             * @enum {string}
             */
            status: "pending" | "sent" | "failed";
        };
        Mailbox: {
            email: string | null;
            /** @description The notices that are turned off */
            muted: ("token-expiry" | "source-failure" | "review-request" | "review-decision")[];
            /** @description Only a verified address gets notices, and resets the password */
            verified: boolean;
            /** @description The link that waits to be used, and how its mail has fared */
            verifying: {
                email: string;
                /** Format: date-time */
                expiresAt: string;
                /** @enum {string} */
                mail: "pending" | "sent" | "failed";
            } | null;
        };
        Me: {
            /** Format: date-time */
            createdAt: string;
            disabled: boolean;
            email: string | null;
            groups: {
                name: string;
                /** @enum {string} */
                role: "admin" | "member";
            }[];
            hasPassword: boolean;
            /** @description May hide, reveal and patrol edits, as site admins may */
            moderator: boolean;
            name: string;
            /** @description The names of the linked providers, such as `github` */
            providers: string[];
            siteAdmin: boolean;
            /** @description The groups whose rights you lack, because they require a second factor */
            suspendedIn: string[];
            /** @description The API token that was sent, if it was one */
            token: components["schemas"]["Token"] | null;
        };
        Member: {
            name: string;
            /** @enum {string} */
            role: "admin" | "member";
        };
        Mirror: {
            /** @description Null allows all that are not denied */
            allowedOwners: string[] | null;
            /** @description About what they take in the blob store */
            bytes: number;
            /** @description Users and groups here that hide the upstream's of that name, at most 1,000 */
            clashes: string[];
            deniedOwners: string[];
            maxBytes: number;
            ownersProblem: string | null;
            /** @description Until it is set, only site admins create users and groups */
            ownersReadAt: string | null;
            /** @description Why it counts as down */
            problem: string | null;
            /** @description When it last answered */
            reachedAt: string | null;
            refreshMinutes: number;
            /** @description How many are in each state */
            repositories: {
                [key: string]: number;
            };
            /** @description How many of the upstream's owners are known */
            reservedNames: number;
            /** @description The URL of the shed that is mirrored */
            upstream: string;
        };
        MirrorEntry: {
            /** @description When the upstream was last asked about it */
            checkedAt: string | null;
            /** @description What has been fetched is served, in any state */
            here: boolean;
            /** @description Versions, changesets and tools that the upstream lacked, at most 20 */
            misses: string[];
            name: string;
            owner: string;
            /** @description Why the last fetch failed */
            problem: string | null;
            /** @description Until then, the failure is remembered */
            retryAt: string | null;
            /**
             * @description It is `missing` if the upstream lacks the repository
             * @enum {string}
             */
            state: "waiting" | "failed" | "missing" | "mirrored";
        };
        OciErrors: {
            errors: {
                code: string;
                detail: string;
                message: string;
            }[];
        };
        Origin: {
            commit: string | null;
            /** @description The tag or branch that named the commit */
            ref: string | null;
            subdirectory: string;
            /** @description Of a git repository, or of an archive */
            url: string;
        };
        Owner: {
            /** @enum {string} */
            kind: "user" | "group";
            name: string;
            requireVersionBump: boolean;
        };
        OwnerDownloads: {
            /** @enum {string} */
            by: "day" | "month" | "year";
            /** Format: date */
            from: string;
            owner: string;
            /** @description All of them, the oldest first. The first and the last are cut to the span */
            periods: {
                count: number;
                /** Format: date */
                from: string;
                /** Format: date */
                to: string;
            }[];
            /** Format: date */
            to: string;
            total: number;
        };
        OwnerHandOver: {
            /** @description The user who was made an admin of the group */
            admin: string | null;
            /** @description Who controls the installables now */
            controller: string;
            /** @description Those that are no longer read-only */
            installables: components["schemas"]["InstallableRef"][];
        };
        OwnInstallable: {
            concerns: components["schemas"]["Concern"][];
            deprecated: boolean;
            latest: string | null;
            name: string;
            owner: string;
            /** @enum {string} */
            role: "maintainer" | "admin";
            /** @description How you come by the role: yourself, or as a member of that group */
            routes: {
                group: string | null;
                /** @enum {string} */
                kind: "owner" | "hand-over" | "grant";
            }[];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
        };
        PasswordReset: {
            /** @description The account's */
            name: string;
            /** @description The API tokens that go on working */
            remainingTokens: components["schemas"]["Token"][];
            revokedTokens: components["schemas"]["Token"][];
        };
        PendingIdentity: {
            /** @description The account that the identity signs in to now */
            heldBy: string | null;
            /** @description What the provider is called */
            label: string;
            /** @description What the provider calls the person */
            login: string | null;
            /** @description What a new account could start from, or null if none may be created */
            newAccount: {
                email: string | null;
                emailTaken: boolean;
                /** @description A name to offer, or an empty one */
                name: string;
                nameTaken: boolean;
            } | null;
            /** @description A secret that stands for the identity, once and for 15 minutes */
            ticket: string;
        };
        Pin: {
            /** @description The id by which Galaxy knows it; null while it is private */
            changeset: string | null;
            /** @description The latest of its installable */
            latestVersion: string | null;
            name: string;
            /** @description It is public, and another revision is the latest. That is a lower one if it is withdrawn */
            outdated: boolean;
            owner: string;
            public: boolean;
            quarantined: boolean;
            /** @description Of the stored archive */
            sha256: string;
            standing: components["schemas"]["Standing"];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            version: string;
            yanked: boolean;
        };
        PinReport: {
            changeset: string | null;
            deprecationReason: string | null;
            latest: components["schemas"]["UpgradeTarget"] | null;
            name: string;
            owner: string;
            /** @description As it was sent */
            pin: string;
            /** @description Why a mirror could not fetch a `missing` pin, which may well exist */
            problem?: components["schemas"]["Finding"];
            quarantineReason: string | null;
            /** @description Of the revision that the pin gives, with only the remarks on those states */
            standing: components["schemas"]["Standing"] | null;
            /** @description `broken`, `deprecated`, `affected` and `outdated` are told once for an installable, of its highest pin */
            states: ("missing" | "quarantined" | "blocked" | "yanked" | "broken" | "replaced" | "deprecated" | "affected" | "outdated")[];
            successor: components["schemas"]["InstallableRef"] | null;
            /** @description Its replacement, the replacement of that, and so on */
            upgradePath: components["schemas"]["UpgradeTarget"][];
            /** @description Of the revision that the pin gives; null if it is missing */
            version: string | null;
            yankReason: string | null;
        };
        PinRequest: {
            name: string;
            owner: string;
            version?: string | null;
        };
        PlannedRevision: {
            /** @description The version without a rebuild number */
            baseVersion: string;
            /** @description The id by which Galaxy knows it; null while it is private */
            changeset: string | null;
            /** Format: date-time */
            createdAt: string;
            dependencies: components["schemas"]["RevisionRef"][];
            deprecationReason: string | null;
            /** @description It is private until a site admin approves it with its installable */
            held: boolean;
            /** @description The latest of its installable */
            latestVersion: string | null;
            members: components["schemas"]["RevisionRef"][];
            message: string;
            name: string;
            /** @description It is public, and another revision is the latest. That is a lower one if it is withdrawn */
            outdated: boolean;
            owner: string;
            public: boolean;
            publishedAt: string | null;
            quarantined: boolean;
            quarantineReason: string | null;
            rebuild: number | null;
            replacement: components["schemas"]["RevisionRef"] | null;
            /** @description Of the stored archive */
            sha256: string;
            signatures: {
                addedBy: string;
                armored: string;
                armoredKey: string;
                /** @description Of the signature itself */
                expiresAt: string | null;
                /** @description Of the primary key */
                fingerprint: string;
                /** @description The signature itself has expired, whatever the state of the key */
                signatureExpired: boolean;
                /** Format: date-time */
                signedAt: string;
                /** @description The user or group whose key it is */
                signer: string;
                /**
                 * @description Today. `revoked` is said of the key or subkey that signed, `expired` of it or of the signature
                 * @enum {string}
                 */
                status: "valid" | "expired" | "revoked";
            }[];
            /** @description It has a signature, whatever has become of the key */
            signed: boolean;
            size: number;
            tools: {
                id: string;
                name: string;
                /** @description The XML or YAML file in the archive */
                path: string;
                /** @description `default`, `manage_data`, `data_source`, `interactive` ... */
                toolType: string;
                version: string;
            }[];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            uploader: string;
            version: string;
            yanked: boolean;
            yankReason: string | null;
        };
        Plugin: {
            description: string | null;
            /** @enum {string} */
            kind: "visualization" | "interactive_environment";
            name: string;
            path: string;
            version: string | null;
        };
        /** @description An RFC 9457 problem */
        Problem: {
            /** @description What to do next */
            advice: string;
            /** @description Stable; listed in docs/errors.md */
            code: string;
            detail: string;
            /** @description Each fault, where there are several or they have a place */
            errors: components["schemas"]["Finding"][];
            status: number;
            title: string;
            type: string;
        };
        Profile: {
            /** Format: date-time */
            createdAt: string;
            groups: {
                name: string;
                /** @enum {string} */
                role: "admin" | "member";
            }[];
            name: string;
        };
        Provenance: {
            commit: string;
            commitUrl: string;
            environment: string | null;
            /** @enum {string} */
            provider: "github" | "gitlab";
            ref: string;
            /** @description Its name at the time, such as `my-lab/tools` */
            repository: string;
            repositoryUrl: string;
            /** @description The id of GitHub's run, or of GitLab's job */
            run: string;
            runUrl: string;
            /** @description The owner whose trust let it in */
            trustedBy: string;
            /** @description A path from the repository's root */
            workflow: string;
        };
        ProvenLogEntry: {
            /** @description The newest checkpoint, as at `/tlog/checkpoint` */
            checkpoint: string;
            /** @description Its place in the log, from 0 */
            index: number;
            /** @description The log's public key, as `NAME+ID+BASE64` */
            key: string;
            /** @description The hashes that lead from the entry to the checkpoint's root, in base64 */
            proof: string[];
            text: string;
        };
        Published: {
            /** @description Only for an AiiDAlab app */
            app?: components["schemas"]["App"];
            /** @description The version without a rebuild number */
            baseVersion: string;
            /** @description The id by which Galaxy knows it; null while it is private */
            changeset: string | null;
            /** Format: date-time */
            createdAt: string;
            dataManagers: components["schemas"]["DataManager"][];
            datatypes: {
                extension: string;
                type: string | null;
            }[];
            dependencies: components["schemas"]["Pin"][];
            /** @description What its own files say, unless the installable's record says otherwise */
            details: {
                authors: components["schemas"]["RecordAuthor"][];
                bugTrackerUrl: string | null;
                documentationUrl: string | null;
                feedbackUrl: string | null;
                /** @description A URL, or the path of an image in the latest revision */
                icon: string | null;
                /** @description Those that it speaks to its users */
                languages: string[];
                /** @description Who pays for the work */
                sponsor: string | null;
                state: ("registered" | "development" | "stable") | null;
                subtitle: string | null;
                /** @description Programming languages and frameworks */
                technologies: string[];
                /** @description The name for people */
                title: string | null;
            };
            dryRun: boolean;
            /** @description It is private until a site admin approves it with its installable */
            held: boolean;
            /** @description The latest of its installable */
            latestVersion: string | null;
            /** @description Null if none is stated */
            license: components["schemas"]["License"] | null;
            /** @description A suite's members */
            members: components["schemas"]["Pin"][];
            message: string;
            name: string;
            /** @description Where a source found it; null for an upload */
            origin: components["schemas"]["Origin"] | null;
            /**
             * @description `released`: it existed as a private revision, and is now public
             * @enum {string}
             */
            outcome: "created" | "released" | "unchanged";
            /** @description It is public, and another revision is the latest. That is a lower one if it is withdrawn */
            outdated: boolean;
            owner: string;
            /** @description What a legacy tool_dependencies.xml provides */
            packages: components["schemas"]["Requirement"][];
            plugins: components["schemas"]["Plugin"][];
            /** @description Only a dry run has one. Send it with the real request, to get just this */
            preview?: string;
            /** @description The trusted CI job that uploaded it, as its provider attests */
            provenance: components["schemas"]["Provenance"] | null;
            public: boolean;
            publishedAt: string | null;
            quarantined: boolean;
            quarantineReason: string | null;
            rebuild: number | null;
            replacement: components["schemas"]["RevisionRef"] | null;
            /** @description Those of all its tools */
            requirements: components["schemas"]["Requirement"][];
            /** @description Of the stored archive */
            sha256: string;
            signatures: components["schemas"]["Signature"][];
            /** @description It has a signature, whatever has become of the key */
            signed: boolean;
            size: number;
            standing: components["schemas"]["Standing"];
            /** @description What was stated when it was published. A field that is absent was not stated, or is not known */
            statement: components["schemas"]["Statement"];
            tools: components["schemas"]["ToolSummary"][];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            uploader: string;
            version: string;
            warnings: components["schemas"]["Finding"][];
            workflows: {
                creators: components["schemas"]["Creator"][];
                /** @description Its name in .dockstore.yml */
                declaredName?: string;
                description?: string;
                license: string | null;
                name: string;
                path: string;
                /** @description The test files that .dockstore.yml names for it */
                tests?: string[];
                version: string | null;
            }[];
            yanked: boolean;
            yankReason: string | null;
        };
        PublishVerdict: {
            /** @description The owner would have to be created, as a group */
            isNewOwner: boolean;
            /** @enum {string} */
            outcome: "created" | "released" | "unchanged";
            /** @description Unless it is unchanged, give it as `earlier` to the checks of what pins it */
            revision: components["schemas"]["ForeseenRevision"];
            /** @description The revision that it repeats */
            stored: {
                sha256: string;
                signed: boolean;
            } | null;
            /** @description For a new revision, those from reading the files are not among them */
            warnings: components["schemas"]["Finding"][];
        };
        Quota: {
            bytes: components["schemas"]["Allowance"];
            installables: components["schemas"]["Allowance"];
            owner: string;
            revisionsADay: components["schemas"]["Allowance"];
            /** @description The user who made the group, and whose quota it uses too. Null for a user, or if there is none */
            sponsor: string | null;
        };
        RecordAuthor: {
            affiliation?: string;
            name: string;
            orcid?: string;
            /** Format: uri */
            url?: string;
        };
        RecordLayers: {
            annotations: components["schemas"]["Annotations"];
            /** @description In the reply to an edit: the fields that it changed, as `layer.field`. Empty if all were so already */
            changed?: string[];
            /** @description The last edit, to send as `basedOn` */
            edit: number | null;
            /** @description What the latest revision says, which fills the gaps */
            fromArchive: {
                authors?: components["schemas"]["RecordAuthor"][];
                bugTrackerUrl?: string | null;
                documentationUrl?: string | null;
                feedbackUrl?: string | null;
                /** @description A URL, or the path of an image in the latest revision */
                icon?: string | null;
                /** @description Those that it speaks to its users */
                languages?: string[];
                /** @description Who pays for the work */
                sponsor?: string | null;
                state?: ("registered" | "development" | "stable") | null;
                subtitle?: string | null;
                /** @description Programming languages and frameworks */
                technologies?: string[];
                /** @description The name for people */
                title?: string | null;
            };
            /** @description What maintainers have set */
            record: {
                authors: components["schemas"]["RecordAuthor"][];
                bugTrackerUrl: string | null;
                description: string;
                documentationUrl: string | null;
                feedbackUrl: string | null;
                homepage: string | null;
                /** @description A URL, or the path of an image in the latest revision */
                icon: string | null;
                /** @description Those that it speaks to its users */
                languages: string[];
                /** @description Best an SPDX expression */
                license: string | null;
                sourceUrl: string | null;
                /** @description Who pays for the work */
                sponsor: string | null;
                state: ("registered" | "development" | "stable") | null;
                subtitle: string | null;
                /** @description One line that says what it is for */
                synopsis: string;
                /** @description All of its tags; new ones are created */
                tags: string[];
                /** @description Programming languages and frameworks */
                technologies: string[];
                /** @description The name for people */
                title: string | null;
            };
        };
        RecordSource: {
            /** @description Those that it set last time. Until that is known, all that it may set */
            fields: string[];
            /** @enum {string} */
            kind: "git" | "aiidalab";
            /** @description The repository or archive that its releases come from */
            url: string;
        };
        RecordSources: {
            sources: components["schemas"]["RecordSource"][];
        };
        Remark: {
            /** @description The member or dependency, at any depth, that blocks or affects it */
            cause: components["schemas"]["RevisionRef"] | null;
            /** @description A word or two for people */
            label: string;
            /** @description What there is to add to the label, if anything */
            message: string;
            /**
             * @description It is `blocked` if it needs a quarantined revision, and `affected` if it needs one in another state
             * @enum {string}
             */
            state: "quarantined" | "blocked" | "yanked" | "broken" | "replaced" | "deprecated" | "affected" | "outdated" | "private" | "latest";
        };
        Requirement: {
            name: string;
            type: string;
            version: string | null;
        };
        Resolution: {
            /** @description One for each that was wanted, in that order */
            results: {
                /** @description Why there is none, or why it cannot be installed */
                problem: components["schemas"]["Finding"] | null;
                /** @description Null if there is none */
                revision: components["schemas"]["RevisionRef"] | null;
                warnings: components["schemas"]["Finding"][];
            }[];
            /** @description Those without a problem and all that they need, each once, after what it pins */
            revisions: components["schemas"]["ResolvedRevision"][];
            /** @description The shed's public URL */
            url: string;
        };
        ResolvedRevision: {
            /** @description The version without a rebuild number */
            baseVersion: string;
            /** @description The id by which Galaxy knows it; null while it is private */
            changeset: string | null;
            /** @description Its place in the history, from 0; null while it is private */
            changesetNumber: number | null;
            dependencies: components["schemas"]["RevisionRef"][];
            deprecationReason: string | null;
            members: components["schemas"]["RevisionRef"][];
            name: string;
            owner: string;
            rebuild: number | null;
            replacement: components["schemas"]["RevisionRef"] | null;
            /** @description Of the stored archive */
            sha256: string;
            signatures: {
                addedBy: string;
                armored: string;
                armoredKey: string;
                /** @description Of the signature itself */
                expiresAt: string | null;
                /** @description Of the primary key */
                fingerprint: string;
                /** @description The signature itself has expired, whatever the state of the key */
                signatureExpired: boolean;
                /** Format: date-time */
                signedAt: string;
                /** @description The user or group whose key it is */
                signer: string;
                /**
                 * @description Today. `revoked` is said of the key or subkey that signed, `expired` of it or of the signature
                 * @enum {string}
                 */
                status: "valid" | "expired" | "revoked";
            }[];
            size: number;
            tools: {
                id: string;
                name: string;
                /** @description The XML or YAML file in the archive */
                path: string;
                /** @description `default`, `manage_data`, `data_source`, `interactive` ... */
                toolType: string;
                version: string;
            }[];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            version: string;
            yankReason: string | null;
        };
        Review: {
            annotations: components["schemas"]["Annotations"];
            authors: components["schemas"]["RecordAuthor"][];
            bugTrackerUrl: string | null;
            /** @description Who is in charge: the owner, unless it was handed over */
            controller: string;
            /** Format: date-time */
            createdAt: string;
            deprecated: boolean;
            deprecationReason: string | null;
            description: string;
            documentationUrl: string | null;
            downloads: number;
            feedbackUrl: string | null;
            /** @description The versions that wait for the approval, oldest first */
            held: string[];
            homepage: string | null;
            /** @description A URL, or the path of an image in the latest revision */
            icon: string | null;
            id: number;
            /** @description The URL of the shed or the toolinfo file that it came from */
            importedFrom: string | null;
            /** @description Those that it speaks to its users */
            languages: string[];
            /** @description The highest version that is public and not withdrawn */
            latest: string | null;
            license: string | null;
            name: string;
            owner: string;
            /** @description It follows that, until a site admin hands it over */
            readOnly: boolean;
            requireVersionBump: boolean;
            /** @description Set while only its maintainers and site admins see it */
            review: ("pending" | "rejected") | null;
            /** @description Why it was rejected */
            reviewNote: string | null;
            sourceUrl: string | null;
            /** @description Who pays for the work */
            sponsor: string | null;
            state: ("registered" | "development" | "stable") | null;
            subtitle: string | null;
            successor: components["schemas"]["InstallableRef"] | null;
            synopsis: string;
            tags: string[];
            /** @description Programming languages and frameworks */
            technologies: string[];
            /** @description The version last made public */
            tip: string | null;
            /** @description The name for people */
            title: string | null;
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            /** Format: date-time */
            updatedAt: string;
        };
        Revision: {
            /** @description Only for an AiiDAlab app */
            app?: components["schemas"]["App"];
            /** @description The version without a rebuild number */
            baseVersion: string;
            /** @description The id by which Galaxy knows it; null while it is private */
            changeset: string | null;
            /** Format: date-time */
            createdAt: string;
            dataManagers: components["schemas"]["DataManager"][];
            datatypes: {
                extension: string;
                type: string | null;
            }[];
            dependencies: components["schemas"]["Pin"][];
            /** @description What its own files say, unless the installable's record says otherwise */
            details: {
                authors: components["schemas"]["RecordAuthor"][];
                bugTrackerUrl: string | null;
                documentationUrl: string | null;
                feedbackUrl: string | null;
                /** @description A URL, or the path of an image in the latest revision */
                icon: string | null;
                /** @description Those that it speaks to its users */
                languages: string[];
                /** @description Who pays for the work */
                sponsor: string | null;
                state: ("registered" | "development" | "stable") | null;
                subtitle: string | null;
                /** @description Programming languages and frameworks */
                technologies: string[];
                /** @description The name for people */
                title: string | null;
            };
            /** @description It is private until a site admin approves it with its installable */
            held: boolean;
            /** @description The latest of its installable */
            latestVersion: string | null;
            /** @description Null if none is stated */
            license: components["schemas"]["License"] | null;
            /** @description A suite's members */
            members: components["schemas"]["Pin"][];
            message: string;
            name: string;
            /** @description Where a source found it; null for an upload */
            origin: components["schemas"]["Origin"] | null;
            /** @description It is public, and another revision is the latest. That is a lower one if it is withdrawn */
            outdated: boolean;
            owner: string;
            /** @description What a legacy tool_dependencies.xml provides */
            packages: components["schemas"]["Requirement"][];
            plugins: components["schemas"]["Plugin"][];
            /** @description The trusted CI job that uploaded it, as its provider attests */
            provenance: components["schemas"]["Provenance"] | null;
            public: boolean;
            publishedAt: string | null;
            quarantined: boolean;
            quarantineReason: string | null;
            rebuild: number | null;
            replacement: components["schemas"]["RevisionRef"] | null;
            /** @description Those of all its tools */
            requirements: components["schemas"]["Requirement"][];
            /** @description Of the stored archive */
            sha256: string;
            signatures: components["schemas"]["Signature"][];
            /** @description It has a signature, whatever has become of the key */
            signed: boolean;
            size: number;
            standing: components["schemas"]["Standing"];
            /** @description What was stated when it was published. A field that is absent was not stated, or is not known */
            statement: components["schemas"]["Statement"];
            tools: components["schemas"]["ToolSummary"][];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            uploader: string;
            version: string;
            warnings: components["schemas"]["Finding"][];
            workflows: {
                creators: components["schemas"]["Creator"][];
                /** @description Its name in .dockstore.yml */
                declaredName?: string;
                description?: string;
                license: string | null;
                name: string;
                path: string;
                /** @description The test files that .dockstore.yml names for it */
                tests?: string[];
                version: string | null;
            }[];
            yanked: boolean;
            yankReason: string | null;
        };
        RevisionRef: {
            name: string;
            owner: string;
            version: string;
        };
        RevisionSummary: {
            /** @description The version without a rebuild number */
            baseVersion: string;
            /** @description The id by which Galaxy knows it; null while it is private */
            changeset: string | null;
            /** Format: date-time */
            createdAt: string;
            /** @description It is private until a site admin approves it with its installable */
            held: boolean;
            /** @description The latest of its installable */
            latestVersion: string | null;
            message: string;
            name: string;
            /** @description It is public, and another revision is the latest. That is a lower one if it is withdrawn */
            outdated: boolean;
            owner: string;
            public: boolean;
            publishedAt: string | null;
            quarantined: boolean;
            quarantineReason: string | null;
            rebuild: number | null;
            replacement: components["schemas"]["RevisionRef"] | null;
            /** @description Of the stored archive */
            sha256: string;
            /** @description It has a signature, whatever has become of the key */
            signed: boolean;
            size: number;
            standing: components["schemas"]["Standing"];
            /** @enum {string} */
            type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
            uploader: string;
            version: string;
            yanked: boolean;
            yankReason: string | null;
        };
        SearchMatch: {
            /** @enum {string} */
            field: "name" | "title" | "toolName" | "toolId" | "workflow" | "requirement" | "xref" | "toolDescription" | "synopsis" | "edam" | "tag" | "owner" | "description" | "details" | "annotation" | "output" | "input" | "help";
            /** @description Plain text; of a long field, the part around the word */
            text: string;
            /** @description The id of the tool that the field belongs to */
            tool: string | null;
        };
        SecondFactor: {
            recoveryCodesLeft: number;
            requiredBy: {
                group: string;
                suspendedAt: string | null;
            }[];
            /** @description When it was turned on or moved to another app. Null while it is off */
            since: string | null;
        };
        SecondFactorRequirement: {
            members: {
                /** @description Whether they have a password, and no second factor */
                exposed: boolean;
                name: string;
                /** @description The providers and API tokens that were added during the suspension. Empty while the member is exposed */
                newCredentials: {
                    /** Format: date-time */
                    createdAt: string;
                    id: string;
                    /** @enum {string} */
                    kind: "provider" | "token";
                }[];
                /** @enum {string} */
                role: "admin" | "member";
                secondFactorSince: string | null;
                suspended: boolean;
            }[];
            required: boolean;
        };
        Session: {
            /** Format: date-time */
            expiresAt: string;
            name: string;
            /** @description A JWT */
            token: string;
        };
        SharedToolIds: {
            name: string;
            owner: string;
            toolIds: string[];
        };
        Signature: {
            addedBy: string;
            armored: string;
            /** @description Of the signature itself */
            expiresAt: string | null;
            /** @description Of the primary key */
            fingerprint: string;
            /** @description The signature itself has expired, whatever the state of the key */
            signatureExpired: boolean;
            /** Format: date-time */
            signedAt: string;
            /** @description The user or group whose key it is */
            signer: string;
            /**
             * @description Today. `revoked` is said of the key or subkey that signed, `expired` of it or of the signature
             * @enum {string}
             */
            status: "valid" | "expired" | "revoked";
        };
        SignInChanged: {
            /** @description The API tokens that go on working */
            remainingTokens: components["schemas"]["Token"][];
            revokedTokens: components["schemas"]["Token"][];
            /** @description Replaces your own session, which the change has ended */
            session: components["schemas"]["Session"] | null;
        };
        Source: {
            /** @description aiidalab: by default the categories.yaml beside apps.yaml */
            categoriesUrl?: string;
            /** Format: date-time */
            createdAt: string;
            /** @description git: follow a branch, and take versions from the files as an upload does */
            deriveVersion?: boolean;
            /** @description git: in place of an app's requirements */
            environment?: {
                jupyter_requirements?: string[];
                python_requirements?: string[];
            };
            everyMinutes: number | null;
            id: number;
            /** @enum {string} */
            kind: "git" | "aiidalab" | "toolinfo";
            lastVisit: components["schemas"]["Visit"] | null;
            /** @description git: in place of the files' own, under AiiDAlab's names */
            metadata?: {
                authors?: string;
                categories?: string[];
                citations?: ({
                    authors: string[];
                    doi: string;
                    issue?: string;
                    journal: string;
                    pages?: string;
                    title?: string;
                    volume?: string;
                    year: string;
                } | {
                    link?: string;
                    text: string;
                })[];
                description?: string;
                documentation_url?: string;
                external_url?: string;
                logo?: string;
                requires?: {
                    [key: string]: string[];
                };
                /** @enum {string} */
                state?: "registered" | "development" | "stable";
                title?: string;
                version?: string;
            };
            name: string | null;
            nextVisitAt: string | null;
            owner: string;
            /** @description Each visit is a dry run, until one is confirmed */
            paused: boolean;
            /** @description For the git host's webhook */
            pushUrl: string;
            /** @description git: give a package no revision for a tag that left it as it was */
            skipUnchanged?: boolean;
            /** @description git: the folder to publish. `#FOLDER` in the URL does the same */
            subdirectory?: string;
            /**
             * @description git: in place of the type that the files give
             * @enum {string}
             */
            type?: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app";
            url: string;
            /** @description Whom it publishes as: the last to have changed it */
            user: string;
            /** @description git: in place of the tag's name */
            version?: string;
        };
        SourceAddress: {
            /** @enum {string} */
            kind: "git" | "aiidalab" | "toolinfo";
            /** @description For a repository's web address, the release line that it stands for */
            url: string;
        };
        SourceWithSecret: {
            /** @description aiidalab: by default the categories.yaml beside apps.yaml */
            categoriesUrl?: string;
            /** Format: date-time */
            createdAt: string;
            /** @description git: follow a branch, and take versions from the files as an upload does */
            deriveVersion?: boolean;
            /** @description git: in place of an app's requirements */
            environment?: {
                jupyter_requirements?: string[];
                python_requirements?: string[];
            };
            everyMinutes: number | null;
            id: number;
            /** @enum {string} */
            kind: "git" | "aiidalab" | "toolinfo";
            lastVisit: components["schemas"]["Visit"] | null;
            /** @description git: in place of the files' own, under AiiDAlab's names */
            metadata?: {
                authors?: string;
                categories?: string[];
                citations?: ({
                    authors: string[];
                    doi: string;
                    issue?: string;
                    journal: string;
                    pages?: string;
                    title?: string;
                    volume?: string;
                    year: string;
                } | {
                    link?: string;
                    text: string;
                })[];
                description?: string;
                documentation_url?: string;
                external_url?: string;
                logo?: string;
                requires?: {
                    [key: string]: string[];
                };
                /** @enum {string} */
                state?: "registered" | "development" | "stable";
                title?: string;
                version?: string;
            };
            name: string | null;
            nextVisitAt: string | null;
            owner: string;
            /** @description Each visit is a dry run, until one is confirmed */
            paused: boolean;
            /** @description For the git host's webhook */
            pushUrl: string;
            /** @description To sign pushes with. It is shown only now */
            secret: string;
            /** @description git: give a package no revision for a tag that left it as it was */
            skipUnchanged?: boolean;
            /** @description git: the folder to publish. `#FOLDER` in the URL does the same */
            subdirectory?: string;
            /**
             * @description git: in place of the type that the files give
             * @enum {string}
             */
            type?: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app";
            url: string;
            /** @description Whom it publishes as: the last to have changed it */
            user: string;
            /** @description git: in place of the tag's name */
            version?: string;
        };
        Standing: {
            /** @description Neither it nor anything that it needs is quarantined */
            installs: boolean;
            /** @description What to use instead. It installs and is not yanked, or has no version because it is hosted elsewhere */
            moveTo: {
                changeset: string | null;
                name: string;
                owner: string;
                version: string | null;
            } | null;
            /** @description The worst comes first. `latest` is told only if there is nothing else to tell */
            remarks: components["schemas"]["Remark"][];
        };
        Statement: {
            homepage?: string | null;
            license?: string | null;
            sourceUrl?: string | null;
            synopsis?: string;
        };
        Tag: {
            description: string;
            id: number;
            /** @description How many have it */
            installables: number;
            name: string;
        };
        Token: {
            /** Format: date-time */
            createdAt: string;
            endsWithPassword: boolean;
            /** Format: date-time */
            expiresAt: string;
            group: string | null;
            id: number;
            installables: string[] | null;
            /** @description To the hour */
            lastUsedAt: string | null;
            name: string;
            scopes: ("read" | "publish" | "yank" | "annotate" | "curate" | "manage" | "admin")[];
            user: string;
        };
        Tool: {
            citations: {
                type: string;
                value: string;
            }[];
            containers: {
                image: string;
                type: string;
            }[];
            creators: components["schemas"]["Creator"][];
            dataTables: string[];
            description: string;
            edamOperations: string[];
            edamTopics: string[];
            help: {
                /** @enum {string} */
                format: "restructuredtext" | "markdown";
                text: string;
            } | null;
            id: string;
            inputs: {
                /** @description The first 200 */
                choices?: {
                    label: string;
                    value: string;
                }[];
                /** @description Where Galaxy finds choices that the file does not list, in words */
                choicesFrom?: string;
                /** @description What Galaxy's form starts with; several values only for `multiple` */
                default?: string[];
                formats: string[];
                help: string | null;
                label: string | null;
                max?: string;
                min?: string;
                /** @description How many choices are not listed */
                moreChoices?: number;
                multiple?: boolean;
                /** @description With its sections, conditionals and repeats, joined by `|` */
                name: string;
                /** @description Its branch of the nearest conditional */
                onlyIf?: {
                    name: string;
                    value: string;
                };
                optional: boolean;
                type: string;
            }[];
            license: string | null;
            name: string;
            outputs: {
                format: string | null;
                label: string | null;
                name: string;
                /** @description What it may also have: by a setting, in a collection, or as an input's */
                otherFormats?: string[];
                type: string;
            }[];
            /** @description The XML or YAML file in the archive */
            path: string;
            profile: string | null;
            requirements: components["schemas"]["Requirement"][];
            tests: {
                /** @description The test data that the test names */
                files: string[];
            }[];
            /** @description `default`, `manage_data`, `data_source`, `interactive` ... */
            toolType: string;
            version: string;
            versionCommand: string | null;
            xrefs: {
                type: string;
                value: string;
            }[];
        };
        /** @description By the toolinfo schema 1.2.2 */
        ToolinfoRecord: {
            _schema: string;
            author?: {
                name: string;
                url?: string;
            }[];
            available_ui_languages?: string[];
            bugtracker_url?: string;
            deprecated?: boolean;
            description: string;
            experimental?: boolean;
            feedback_url?: string;
            icon?: string;
            keywords?: string;
            license?: string;
            name: string;
            replaced_by?: string;
            repository?: string;
            sponsor?: string;
            subtitle?: string;
            technology_used?: string[];
            title: string;
            tool_type: string;
            url: string;
            user_docs_url?: string;
        };
        ToolRef: {
            name: string;
            owner: string;
            toolId: string;
            version: string;
        };
        ToolShedCategory: {
            deleted: boolean;
            description: string;
            id: string;
            name: string;
            repositories: number;
        };
        ToolShedError: {
            /** @description What to do next */
            advice: string;
            /** @description Stable; listed in docs/errors.md */
            code: string;
            err_code: number;
            err_msg: string;
            /** @description Each fault, where there are several or they have a place */
            errors: components["schemas"]["Finding"][];
        };
        ToolShedRepository: {
            /** @description In UTC, without a zone */
            create_time: string;
            deleted: boolean;
            deprecated: boolean;
            /** @description The synopsis */
            description: string;
            homepage_url: string | null;
            id: string;
            name: string;
            owner: string;
            private: boolean;
            remote_repository_url: string | null;
            times_downloaded: number;
            /** @enum {string} */
            type: "unrestricted" | "repository_suite_definition" | "tool_dependency_definition";
            /** @description In UTC, without a zone */
            update_time: string;
            user_id: string;
        };
        ToolShedRepositoryDetail: {
            /** @description In UTC, without a zone */
            create_time: string;
            deleted: boolean;
            deprecated: boolean;
            /** @description The synopsis */
            description: string;
            homepage_url: string | null;
            id: string;
            long_description: string;
            name: string;
            owner: string;
            private: boolean;
            remote_repository_url: string | null;
            times_downloaded: number;
            /** @enum {string} */
            type: "unrestricted" | "repository_suite_definition" | "tool_dependency_definition";
            /** @description In UTC, without a zone */
            update_time: string;
            user_id: string;
        };
        ToolShedRevisionDetail: {
            changeset_revision: string;
            /** @description In UTC, without a zone */
            create_time: string;
            /** @description Neither yanked nor quarantined */
            downloadable: boolean;
            has_repository_dependencies: boolean;
            id: string;
            includes_datatypes: boolean;
            includes_tool_dependencies: boolean;
            includes_tools: boolean;
            includes_tools_for_display_in_tool_panel: boolean;
            includes_workflows: boolean;
            invalid_tools: {
                error_message: string;
                tool_config: string;
            }[];
            /** @description Quarantined */
            malicious: boolean;
            missing_test_components: boolean;
            /** @constant */
            model_class: "RepositoryMetadata";
            numeric_revision: number;
            repository: {
                /** @description In UTC, without a zone */
                create_time: string;
                deleted: boolean;
                deprecated: boolean;
                /** @description The synopsis */
                description: string;
                homepage_url: string | null;
                id: string;
                /** @constant */
                model_class: "Repository";
                name: string;
                owner: string;
                private: boolean;
                remote_repository_url: string | null;
                times_downloaded: number;
                /** @enum {string} */
                type: "unrestricted" | "repository_suite_definition" | "tool_dependency_definition";
                /** @description In UTC, without a zone */
                update_time: string;
                user_id: string;
            };
            /** @description Each in this same shape */
            repository_dependencies: {
                [key: string]: unknown;
            }[];
            repository_id: string;
            tools?: components["schemas"]["ToolShedTool"][];
        };
        ToolShedSearchResults: {
            hits: ({
                score: number;
            } & {
                [key: string]: unknown;
            })[];
            hostname: string;
            page: string;
            page_size: string;
            /** @description True if nothing matches `q` as it was typed, and the results are those of other words */
            similar?: boolean;
            /** @description The corrected `q`, if there is one */
            suggestion?: string | null;
            total_results: string;
        };
        ToolShedTool: {
            add_to_tool_panel: boolean;
            description: string;
            guid: string;
            id: string;
            name: string;
            profile: number;
            requirements: components["schemas"]["Requirement"][];
            tests: {
                name: string;
                required_files: string[];
            }[];
            tool_config: string;
            tool_type: string;
            version: string;
            version_string_cmd: string | null;
        };
        ToolShedUser: {
            id: string;
            username: string;
        };
        ToolSummary: {
            containers: {
                image: string;
                type: string;
            }[];
            description: string;
            edamOperations: string[];
            edamTopics: string[];
            id: string;
            name: string;
            /** @description The XML or YAML file in the archive */
            path: string;
            profile: string | null;
            requirements: components["schemas"]["Requirement"][];
            /** @description `default`, `manage_data`, `data_source`, `interactive` ... */
            toolType: string;
            version: string;
            xrefs: {
                type: string;
                value: string;
            }[];
        };
        TrsChecksum: {
            checksum: string;
            /** @constant */
            type: "sha-256";
        };
        TrsError: {
            code: number;
            message: string;
        };
        TrsFileWrapper: {
            /** @description Of the bytes at `url` */
            checksum: components["schemas"]["TrsChecksum"][];
            /** @description Missing if the file is binary or large */
            content?: string;
            /** @description Missing from a Containerfile that is made for one tool */
            url?: string;
        };
        TrsTool: {
            aliases: string[];
            description: string;
            has_checker: boolean;
            id: string;
            /** @description The time of its last change */
            meta_version: string;
            name: string;
            organization: string;
            toolclass: components["schemas"]["TrsToolClass"];
            url: string;
            /** @description The lowest first */
            versions: components["schemas"]["TrsToolVersion"][];
        };
        TrsToolClass: {
            description: string;
            id: string;
            name: string;
        };
        TrsToolFile: {
            checksum?: components["schemas"]["TrsChecksum"];
            /** @enum {string} */
            file_type: "TEST_FILE" | "PRIMARY_DESCRIPTOR" | "SECONDARY_DESCRIPTOR" | "CONTAINERFILE" | "OTHER";
            path: string;
        };
        TrsToolVersion: {
            author: string[];
            containerfile: boolean;
            descriptor_type: "GALAXY"[];
            /** @description The version, written as an OCI tag */
            id: string;
            images: {
                checksum?: components["schemas"]["TrsChecksum"][];
                image_name: string;
                /** @enum {string} */
                image_type: "Docker" | "Singularity" | "Conda";
                registry_host?: string;
            }[];
            included_apps: string[];
            /** @description It will always be the same files, and is not yanked */
            is_production: boolean;
            /** @description The archive's sha256 */
            meta_version: string;
            /** @description The version */
            name: string;
            signed: boolean;
            url: string;
            verified: boolean;
        };
        Trust: {
            addedBy: string;
            /** Format: date-time */
            createdAt: string;
            environment: string | null;
            id: number;
            installables: string[] | null;
            lastUsedAt: string | null;
            namespaceId: string;
            owner: string;
            /** @enum {string} */
            provider: "github" | "gitlab";
            ref: string | null;
            repository: string;
            repositoryId: string;
            site: string;
            /** @description Whoever added it could not do so now. Adding it again takes it over */
            suspended: boolean;
            workflow: string;
        };
        TrustSettings: {
            /** @description Those that can be trusted */
            sites: {
                /** @enum {string} */
                provider: "github" | "gitlab";
                url: string;
            }[];
            /** @description Whether only trusted jobs may publish what the owner controls */
            trustedOnly: boolean;
        };
        UpgradeTarget: {
            changeset: string | null;
            name: string;
            owner: string;
            version: string;
        };
        Visit: {
            /** @description It is `partial`, and nothing at all got through */
            allRefused: boolean;
            changed: number;
            /** Format: date-time */
            createdAt: string;
            /** @description Its log and its counts say what a real visit would do */
            dryRun: boolean;
            finishedAt: string | null;
            id: number;
            /** @description Of a finished dry run. Send it back to have that done */
            preview: string | null;
            refused: number;
            /**
             * @description `partial`: something was refused. `failed`: the visit could not go on
             * @enum {string}
             */
            status: "queued" | "running" | "ok" | "partial" | "failed";
            /** @enum {string} */
            trigger: "request" | "push" | "schedule";
            unchanged: number;
            warnings: number;
        };
        VisitDetail: {
            /** @description It is `partial`, and nothing at all got through */
            allRefused: boolean;
            changed: number;
            /** Format: date-time */
            createdAt: string;
            /** @description Its log and its counts say what a real visit would do */
            dryRun: boolean;
            finishedAt: string | null;
            id: number;
            log: components["schemas"]["VisitLogEntry"][];
            /** @description Of a finished dry run. Send it back to have that done */
            preview: string | null;
            refused: number;
            /**
             * @description `partial`: something was refused. `failed`: the visit could not go on
             * @enum {string}
             */
            status: "queued" | "running" | "ok" | "partial" | "failed";
            /** @enum {string} */
            trigger: "request" | "push" | "schedule";
            unchanged: number;
            warnings: number;
        };
        VisitLogEntry: {
            /** @description Stable; listed in docs/errors.md */
            code?: string;
            /** @description The revision stays private until its installable is approved */
            held?: boolean;
            line?: number;
            message: string;
            /** @enum {string} */
            outcome: "published" | "created" | "updated" | "deprecated" | "warning" | "refused";
            /** @description A file of the archive, or a field of the request */
            path?: string;
            /** @description The revision, installable, tag or record that it is about */
            subject: string;
        };
        Vocabularies: {
            audiences: components["schemas"]["VocabularyTerm"][];
            useCases: components["schemas"]["VocabularyTerm"][];
        };
        VocabularyTerm: {
            description: string;
            label: string;
            term: string;
        };
        Wanted: {
            name?: string;
            owner?: string;
            /** @description The `id` in the tool's XML */
            toolId?: string;
            toolVersion?: string;
            /** @description Of the revision: a version, a changeset id or `latest` */
            version?: string;
        };
        Webhook: {
            active: boolean;
            /** Format: date-time */
            createdAt: string;
            events: ("revision.publish" | "revision.yank" | "installable.deprecate" | "revision.unyank" | "revision.replace" | "revision.quarantine" | "revision.unquarantine" | "installable.undeprecate")[];
            id: number;
            name: string | null;
            owner: string | null;
            /** @description Why the shed has paused it. Null if it is active, or a person did */
            pauseReason: string | null;
            url: string;
        };
        WebhookPayload: {
            /** @description As in the change feed; null for a ping */
            data: components["schemas"]["Change"] | null;
            /** @description Its public URL */
            shed: string;
            /** Format: date-time */
            timestamp: string;
            /** @description The event, or `ping` */
            type: string;
        };
        WebhookWithSecret: {
            active: boolean;
            /** Format: date-time */
            createdAt: string;
            events: ("revision.publish" | "revision.yank" | "installable.deprecate" | "revision.unyank" | "revision.replace" | "revision.quarantine" | "revision.unquarantine" | "installable.undeprecate")[];
            id: number;
            name: string | null;
            owner: string | null;
            /** @description Why the shed has paused it. Null if it is active, or a person did */
            pauseReason: string | null;
            /** @description To check signatures with. It is shown only now */
            secret: string;
            url: string;
        };
        Work: {
            authors: components["schemas"]["Author"][];
            /** @description The journal, proceedings or book that holds it */
            container?: string;
            /** @description YYYY, YYYY-MM or YYYY-MM-DD */
            date?: string;
            doi?: string;
            issue?: string;
            /** @enum {string} */
            kind: "software" | "dataset" | "article" | "paper" | "book" | "mastersthesis" | "thesis" | "report" | "other";
            note?: string;
            pages?: string;
            publisher?: string;
            /** @description Missing where only a DOI was given */
            title?: string;
            url?: string;
            version?: string;
            volume?: string;
        };
        WorkflowTool: {
            /** @description The one that the step names, if any */
            changeset: string | null;
            name: string | null;
            owner: string | null;
            /** @description Why the tool is `missing`, or the workflow `unreadable` */
            problem: string | null;
            /** @description The public revision here that has the tool, or this shed's copy of it */
            revision: components["schemas"]["RevisionRef"] | null;
            /** @description As the workflow names it, mostly without a scheme */
            shed: string | null;
            /** @description Of that revision */
            standing: components["schemas"]["Standing"] | null;
            /**
             * @description A `subworkflow` is named by its `url`, and its tools are not listed
             * @enum {string}
             */
            status: "here" | "missing" | "other-shed" | "built-in" | "subworkflow" | "unreadable";
            toolId: string | null;
            toolVersion: string | null;
            url: string | null;
            /** @description The workflow's path in the revision */
            workflow: string;
        };
        WorkflowUse: {
            /** @description This is the latest revision; if not, only older ones use the tool */
            current: boolean;
            name: string;
            owner: string;
            /** @description The workflow's own name */
            title: string;
            /** @description Which of this installable's tools it uses, at most 50 */
            tools: {
                id: string;
                version: string | null;
            }[];
            version: string;
            /** @description The workflow's path in the revision */
            workflow: string;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    About_about: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["About"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Addresses_request: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    email: string;
                };
            };
        };
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Mailbox"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Addresses_confirm: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description What follows the `#` in the link */
                    secret: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Mailbox"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Audit_site: {
        parameters: {
            query?: {
                action?: string;
                actor?: string;
                limit?: number;
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AuditRecord"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    OAuth_begin: {
        parameters: {
            query?: {
                returnTo?: string;
            };
            header?: never;
            path: {
                provider: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            302: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    OAuth_callback: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                provider: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A problem. It has `pending` if the provider confirmed the identity, and an account has to be chosen */
            "4XX": {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": {
                        /** @description What to do next */
                        advice: string;
                        /** @description Stable; listed in docs/errors.md */
                        code: string;
                        detail: string;
                        /** @description Each fault, where there are several or they have a place */
                        errors: components["schemas"]["Finding"][];
                        pending?: components["schemas"]["PendingIdentity"];
                        status: number;
                        title: string;
                        type: string;
                    };
                };
            };
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Session"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    OAuth_link: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                provider: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description Open this in the same browser */
                        url: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Auth_login: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A code of the authenticator app, or a recovery code */
                    code?: string;
                    /** @description A user name or an e-mail address */
                    name: string;
                    password: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Session"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Auth_logout: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @description End all your sessions, and the tokens that end with the password
                     * @default false
                     */
                    everywhere?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Identities_signUp: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description If left out, the provider's address, unless another account has it */
                    email?: string | null;
                    name: string;
                    /** @description The `ticket` of the callback's `pending` */
                    ticket: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Session"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Changes_list: {
        parameters: {
            query?: {
                after?: string;
                limit?: number;
                name?: string;
                owner?: string;
                tag?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ChangePage"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Changes_atom: {
        parameters: {
            query?: {
                name?: string;
                owner?: string;
                tag?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/atom+xml": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_list: {
        parameters: {
            query?: {
                author?: string;
                layer?: "record" | "annotations" | "list" | "";
                limit?: number;
                list?: number;
                name?: string;
                offset?: number;
                owner?: string;
                patrolled?: "true" | "false" | "";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Edit"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_atom: {
        parameters: {
            query?: {
                author?: string;
                layer?: "record" | "annotations" | "list" | "";
                list?: number;
                name?: string;
                owner?: string;
                patrolled?: "true" | "false" | "";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/atom+xml": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                edit: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EditDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_diff: {
        parameters: {
            query?: {
                from?: number;
            };
            header?: never;
            path: {
                edit: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EditDiff"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_hide: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                edit: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Edit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_reveal: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                edit: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Edit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_patrol: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                edit: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Edit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_revert: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                edit: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description The last edit that you saw. If a field that you change has changed since, the answer is 409 */
                    basedOn?: number;
                    /** @description Why, for the history */
                    comment?: string;
                    /**
                     * @description Only this one. The record is for maintainers
                     * @enum {string}
                     */
                    layer?: "record" | "annotations";
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EditOutcome"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Edits_undo: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                edit: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Why, for the history */
                    comment?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EditOutcome"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Exports_environments: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    revisions: {
                        name: string;
                        owner: string;
                        /**
                         * @description A version, a changeset id or `latest`
                         * @default latest
                         */
                        version?: string;
                    }[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Environments"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Search_facets: {
        parameters: {
            query?: {
                audience?: string;
                broken?: "true" | "false" | "";
                input?: string;
                language?: string;
                maintainer?: string;
                output?: string;
                owner?: string;
                q?: string;
                state?: "registered" | "development" | "stable" | "";
                tag?: string;
                technology?: string;
                topic?: string;
                type?: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external" | "";
                useCase?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Facets"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Group"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    description?: string;
                    name: string;
                    website?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Group"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Group"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    description?: string;
                    /** @description In every installable that it controls, refuse uploads that change a tool but not its version */
                    requireVersionBump?: boolean;
                    website?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Group"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Audit_group: {
        parameters: {
            query?: {
                action?: string;
                actor?: string;
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AuditRecord"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    GroupKeys_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Key"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    GroupKeys_add: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    armoredKey: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Key"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    GroupKeys_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                fingerprint: string;
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Key"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_members: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Member"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_setMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
                user: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Refuse unless this is their role now. Null stands for no member */
                    expectedRole?: ("admin" | "member") | null;
                    /**
                     * @default member
                     * @enum {string}
                     */
                    role?: "admin" | "member";
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Member"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_removeMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Quotas_ofGroup: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Quota"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Quotas_setOfGroup: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Null goes back to the shed's default */
                    bytes?: number | null;
                    /** @description Null goes back to the shed's default */
                    installables?: number | null;
                    /** @description Null goes back to the shed's default */
                    revisionsADay?: number | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Quota"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactorRequirements_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SecondFactorRequirement"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactorRequirements_change: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    required: boolean;
                    /**
                     * @description The members who may be suspended. The change is refused if anyone else lacks a second factor
                     * @default []
                     */
                    suspend?: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SecondFactorRequirement"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactorRequirements_confirm: {
        parameters: {
            query?: {
                accept?: string;
            };
            header?: never;
            path: {
                group: string;
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_listForGroup: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                group: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Token"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Guides_show: {
        parameters: {
            query?: {
                language?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Guides"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Guides_load: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    /**
                     * Format: binary
                     * @description A tar file of the folder that holds categories/, documents/, pages/ and locale/
                     */
                    archive?: string;
                    /** @description Only check the files */
                    dryRun?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["GuideReport"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Guides_remove: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Identities_link: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description The account to take the identity from, which is the `heldBy` of `pending` */
                    from?: string;
                    /** @description The `ticket` of the callback's `pending` */
                    ticket: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Identity"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Search_search: {
        parameters: {
            query?: {
                audience?: string;
                broken?: "true" | "false" | "";
                input?: string;
                language?: string;
                limit?: number;
                maintainer?: string;
                offset?: number;
                output?: string;
                owner?: string;
                q?: string;
                sort?: "relevance" | "name" | "updated" | "downloads";
                state?: "registered" | "development" | "stable" | "";
                tag?: string;
                technology?: string;
                topic?: string;
                type?: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external" | "";
                useCase?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["FoundInstallable"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        /** @description True if nothing matches `q` as it was typed, and the results are those of other words */
                        similar: boolean;
                        /** @description The corrected `q`, if there is one */
                        suggestion: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    authors?: components["schemas"]["RecordAuthor"][];
                    bugTrackerUrl?: string | null;
                    /** @description Why, for the history */
                    comment?: string;
                    description?: string;
                    documentationUrl?: string | null;
                    feedbackUrl?: string | null;
                    homepage?: string | null;
                    /** @description A URL, or the path of an image in the latest revision */
                    icon?: string | null;
                    /** @description Those that it speaks to its users */
                    languages?: string[];
                    /** @description Best an SPDX expression */
                    license?: string | null;
                    name: string;
                    owner: string;
                    /** @description Refuse uploads that change a tool but not its version */
                    requireVersionBump?: boolean;
                    sourceUrl?: string | null;
                    /** @description Who pays for the work */
                    sponsor?: string | null;
                    state?: ("registered" | "development" | "stable") | null;
                    subtitle?: string | null;
                    /** @description One line that says what it is for */
                    synopsis: string;
                    /** @description All of its tags; new ones are created */
                    tags?: string[];
                    /** @description Programming languages and frameworks */
                    technologies?: string[];
                    /** @description The name for people */
                    title?: string | null;
                    /** @enum {string} */
                    type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_showById: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                installableId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["InstallableDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["InstallableDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    EmptyInstallables_remove: {
        parameters: {
            query?: {
                discardRevisions?: string;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    authors?: components["schemas"]["RecordAuthor"][];
                    /** @description The last edit that you saw. If a field that you change has changed since, the answer is 409 */
                    basedOn?: number;
                    bugTrackerUrl?: string | null;
                    /** @description Why, for the history */
                    comment?: string;
                    description?: string;
                    documentationUrl?: string | null;
                    feedbackUrl?: string | null;
                    homepage?: string | null;
                    /** @description A URL, or the path of an image in the latest revision */
                    icon?: string | null;
                    /** @description Those that it speaks to its users */
                    languages?: string[];
                    /** @description Best an SPDX expression */
                    license?: string | null;
                    /** @description Refuse uploads that change a tool but not its version */
                    requireVersionBump?: boolean;
                    sourceUrl?: string | null;
                    /** @description Who pays for the work */
                    sponsor?: string | null;
                    state?: ("registered" | "development" | "stable") | null;
                    subtitle?: string | null;
                    /** @description One line that says what it is for */
                    synopsis?: string;
                    /** @description All of its tags; new ones are created */
                    tags?: string[];
                    /** @description Programming languages and frameworks */
                    technologies?: string[];
                    /** @description The name for people */
                    title?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Records_annotate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Terms of the vocabulary `audiences` */
                    audiences?: string[];
                    /** @description The last edit that you saw. If a field that you change has changed since, the answer is 409 */
                    basedOn?: number;
                    /** @description Null says that it works */
                    broken?: {
                        reason: string;
                    } | null;
                    /** @description Why, for the history */
                    comment?: string;
                    /** @description Counts only where the record has none */
                    documentationUrl?: string | null;
                    /** @description Signs you up as a helper, or off */
                    helper?: boolean;
                    notes?: string;
                    screenshotUrls?: string[];
                    /** @description Signs you up as a tester, or off */
                    tester?: boolean;
                    /** @description Such as `edam:topic_0080` and `wikidata:Q7020` */
                    topics?: string[];
                    /** @description Terms of the vocabulary `useCases` */
                    useCases?: string[];
                    videoUrls?: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecordLayers"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Audit_installable: {
        parameters: {
            query?: {
                action?: string;
                actor?: string;
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AuditRecord"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_compare: {
        parameters: {
            query?: {
                ignoreLineEnds?: string;
                oldFirst?: string;
            };
            header?: never;
            path: {
                from: string;
                name: string;
                owner: string;
                to: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Comparison"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_handOver: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    controller: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_dependents: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Dependent"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_deprecate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    reason: string;
                    successor?: components["schemas"]["InstallableRef"] | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_undeprecate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Downloads_statistics: {
        parameters: {
            query?: {
                days?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Downloads"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_listGrants: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Grant"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_grant: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                grantee: string;
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Refuse unless this is their role now. Null stands for none */
                    expectedRole?: ("maintainer" | "admin") | null;
                    /** @enum {string} */
                    role: "maintainer" | "admin";
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Grant"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Installables_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                grantee: string;
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Records_layers: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecordLayers"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Records_edit: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    annotations?: {
                        /** @description Terms of the vocabulary `audiences` */
                        audiences?: string[];
                        /** @description Null says that it works */
                        broken?: {
                            reason: string;
                        } | null;
                        /** @description Counts only where the record has none */
                        documentationUrl?: string | null;
                        /** @description Signs you up as a helper, or off */
                        helper?: boolean;
                        notes?: string;
                        screenshotUrls?: string[];
                        /** @description Signs you up as a tester, or off */
                        tester?: boolean;
                        /** @description Such as `edam:topic_0080` and `wikidata:Q7020` */
                        topics?: string[];
                        /** @description Terms of the vocabulary `useCases` */
                        useCases?: string[];
                        videoUrls?: string[];
                    };
                    /** @description The last edit that you saw. If a field that you change has changed since, the answer is 409 */
                    basedOn?: number;
                    /** @description Why, for the history */
                    comment?: string;
                    /** @description Only for maintainers */
                    record?: {
                        authors?: components["schemas"]["RecordAuthor"][];
                        bugTrackerUrl?: string | null;
                        description?: string;
                        documentationUrl?: string | null;
                        feedbackUrl?: string | null;
                        homepage?: string | null;
                        /** @description A URL, or the path of an image in the latest revision */
                        icon?: string | null;
                        /** @description Those that it speaks to its users */
                        languages?: string[];
                        /** @description Best an SPDX expression */
                        license?: string | null;
                        sourceUrl?: string | null;
                        /** @description Who pays for the work */
                        sponsor?: string | null;
                        state?: ("registered" | "development" | "stable") | null;
                        subtitle?: string | null;
                        /** @description One line that says what it is for */
                        synopsis?: string;
                        /** @description All of its tags; new ones are created */
                        tags?: string[];
                        /** @description Programming languages and frameworks */
                        technologies?: string[];
                        /** @description The name for people */
                        title?: string | null;
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecordLayers"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    RecordSources_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecordSources"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["RevisionSummary"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Publish_upload: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    /**
                     * Format: binary
                     * @description Required. A tar file: plain, gzip, bzip2 or xz
                     */
                    archive?: string;
                    /** @description Report what would happen, and store nothing */
                    dryRun?: string;
                    /** @description Codes of warnings, or `any`. Such a warning refuses the publish, unless that changes nothing. Separate them with commas */
                    failOn?: string;
                    /**
                     * @description The commit message
                     * @default
                     */
                    message?: string;
                    /** @description JSON, `[{owner, name, version}]`: what to pin members and dependencies to, whatever the files say */
                    pins?: string;
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                    public?: string;
                    /** @description Of the archive; checked against the bytes that arrive */
                    sha256?: string;
                    /**
                     * Format: binary
                     * @description A detached OpenPGP signature over the archive, armoured or binary
                     */
                    signature?: string;
                    /** @description JSON, `{synopsis, homepage, sourceUrl, license}`: what the revision keeps in place of the record's */
                    statement?: string;
                    /** @description By default it is derived from the files */
                    version?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_discard: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Exports_addresses: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Addresses"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Downloads_archive: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Exports_citation: {
        parameters: {
            query?: {
                format?: "bibtex" | "csl" | "cff";
            };
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/vnd.citationstyles.csl+json": unknown;
                    "application/x-bibtex": string;
                    "application/yaml": unknown;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Exports_credits: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Credit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Exports_environment: {
        parameters: {
            query?: {
                format?: "conda" | "docker" | "apptainer";
                part?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_files: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["File"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Downloads_file: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                path: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_plan: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["InstallPlan"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Log_entry: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProvenLogEntry"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_quarantine: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    reason: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_unquarantine: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Publish_release: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @description Report what would happen, and store nothing
                     * @default false
                     */
                    dryRun?: boolean;
                    /** @description Codes of warnings, or `any`. Such a warning refuses the publish, unless that changes nothing */
                    failOn?: string[];
                    /**
                     * @description In place of the private one
                     * @default
                     */
                    message?: string;
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_replace: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name: string;
                    owner: string;
                    /** @description A version, a changeset id or `latest` */
                    version: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_clearReplacement: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Exports_sbom: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/vnd.cyclonedx+json": unknown;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Signatures_download: {
        parameters: {
            query?: {
                fingerprint?: string;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/pgp-signature": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Signatures_add: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    /**
                     * Format: binary
                     * @description A detached OpenPGP signature over the archive, armoured or binary
                     */
                    signature?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_tools: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Tool"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_upgradePath: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["RevisionSummary"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_workflowTools: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["WorkflowTool"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_yank: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    reason: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_unyank: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
                version: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Revision"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_sharedToolIds: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["SharedToolIds"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Suites_create: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description The version that the change was made from. It is refused unless that is still the suite's latest */
                    basedOn?: string;
                    /**
                     * @description Report what would happen, and store nothing
                     * @default false
                     */
                    dryRun?: boolean;
                    /** @description Codes of warnings, or `any`. Such a warning refuses the publish, unless that changes nothing */
                    failOn?: string[];
                    /** @description The revision whose other files, description and attributes are kept. By default the latest; null for none */
                    from?: string | null;
                    /** @description One without a version is pinned to its latest */
                    members: components["schemas"]["PinRequest"][];
                    /**
                     * @description The commit message
                     * @default
                     */
                    message?: string;
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                    /** @default true */
                    public?: boolean;
                    /** @description By default it counts on from the highest */
                    version?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Suites_refresh: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description The version that the change was made from. It is refused unless that is still the suite's latest */
                    basedOn?: string;
                    /**
                     * @description Report what would happen, and store nothing
                     * @default false
                     */
                    dryRun?: boolean;
                    /** @description Codes of warnings, or `any`. Such a warning refuses the publish, unless that changes nothing */
                    failOn?: string[];
                    /**
                     * @description The suite revision to start from
                     * @default latest
                     */
                    from?: string;
                    /**
                     * @description The commit message
                     * @default
                     */
                    message?: string;
                    /** @description The members to move; by default all that are outdated */
                    only?: {
                        name: string;
                        owner: string;
                    }[];
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                    /** @default true */
                    public?: boolean;
                    /** @description By default it counts on from the highest */
                    version?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    EmptyInstallables_retype: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * @description Discard its private and held revisions, instead of refusing
                     * @default false
                     */
                    discardRevisions?: boolean;
                    /** @enum {string} */
                    type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Revisions_workflowUses: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                toolId?: string;
            };
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["WorkflowUse"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    JobTokens_trade: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description The job's OpenID Connect token, for the shed's public URL */
                    identityToken: string;
                    /** @description Act only for this owner, and not for all that trust the job */
                    owner?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["JobToken"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    JobTokens_renew: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    renewalToken: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** Format: date-time */
                        expiresAt: string;
                        /** @description It acts for these. The first gets whatever names no owner */
                        owners: string[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_search: {
        parameters: {
            query?: {
                contains?: string;
                featured?: "true" | "false" | "";
                limit?: number;
                mine?: "true" | "";
                offset?: number;
                owner?: string;
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ListSummary"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Why, for the history */
                    comment?: string;
                    description?: string;
                    /** @description All of them, in order, each installable once */
                    items?: components["schemas"]["ListItemRequest"][];
                    /** @description You, unless a group of yours is named */
                    owner?: string;
                    /** @description Until it is, only its owner sees it */
                    published?: boolean;
                    title: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description The last edit that you saw. If a field that you change has changed since, the answer is 409 */
                    basedOn?: number;
                    /** @description Why, for the history */
                    comment?: string;
                    description?: string;
                    /** @description All of them, in order, each installable once */
                    items?: components["schemas"]["ListItemRequest"][];
                    /** @description Until it is, only its owner sees it */
                    published?: boolean;
                    title?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_feature: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListSummary"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_unfeature: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListSummary"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_putItem: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description The last edit that you saw. If a field that you change has changed since, the answer is 409 */
                    basedOn?: number;
                    /** @description Why, for the history */
                    comment?: string;
                    note?: string;
                    /** @description A public revision. Without one, whatever is the latest */
                    version?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_removeItem: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ListDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_suite: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                list: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * @description Report what would happen, and store nothing
                     * @default false
                     */
                    dryRun?: boolean;
                    /**
                     * @description The commit message
                     * @default
                     */
                    message?: string;
                    /** @description A new suite, or one that you maintain */
                    name: string;
                    /** @description By default the list's owner if you can act for them, or else you */
                    owner?: string;
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                    /**
                     * @description Leave out what is yanked, broken, replaced or deprecated, or needs something that is
                     * @default false
                     */
                    skipDiscouraged?: boolean;
                    /**
                     * @description Leave out what Galaxy cannot install, instead of refusing
                     * @default false
                     */
                    skipUninstallable?: boolean;
                    version?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Lists_toolList: {
        parameters: {
            query?: {
                skipDiscouraged?: string;
                skipUninstallable?: string;
            };
            header?: never;
            path: {
                list: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/yaml": unknown;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Locks_check: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Each is `OWNER/NAME@VERSION`, where a changeset id or `latest` will do as the version */
                    pins: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LockCheck"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Locks_resolve: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    wanted: components["schemas"]["Wanted"][];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Resolution"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Log_status: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LogStatus"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Log_announcements: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["LogEntry"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Log_find: {
        parameters: {
            query: {
                pin: string[];
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["FoundLogEntries"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Mail_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                status?: "pending" | "sent" | "failed";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Mail"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Mail_sendTest: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    email: string;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Me_me: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Me"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Dashboard_concerns: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Concern"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Favourites_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Installable"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Favourites_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Favourite"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Favourites_add: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Favourite"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Favourites_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Favourite"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Dashboard_installables: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["OwnInstallable"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactor_turnOn: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description The code that the app shows for this secret */
                    code: string;
                    /** @description To replace a factor: one of its codes, or a recovery code */
                    currentCode?: string;
                    /** @description Revoke the API tokens that would otherwise remain */
                    revokeTokens?: boolean;
                    secret: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description Each works once in place of a code. They are shown only now */
                        recoveryCodes: string[];
                        /** @description The API tokens that go on working */
                        remainingTokens: components["schemas"]["Token"][];
                        revokedTokens: components["schemas"]["Token"][];
                        /** @description Replaces your own session, which the change has ended */
                        session: components["schemas"]["Session"] | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactor_turnOff: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A code of the authenticator app, or a recovery code */
                    code: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description Replaces your own session, which the change has ended */
                        session: components["schemas"]["Session"] | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactor_renewRecoveryCodes: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A code of the authenticator app, or a recovery code */
                    code: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description Each works once in place of a code. They are shown only now */
                        recoveryCodes: string[];
                        /** @description Replaces your own session, which the change has ended */
                        session: components["schemas"]["Session"] | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactor_setUp: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description The key, in base 32 */
                        secret: string;
                        /** @description The same as an `otpauth:` URI, for a QR code */
                        uri: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Mirror_show: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description Null on a shed that is no mirror */
                        mirror: components["schemas"]["Mirror"] | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Mirror_fetch: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name: string;
                    owner: string;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Mirror_forget: {
        parameters: {
            query: {
                name: string;
                owner: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Mirror_release: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name: string;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Mirror_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                q?: string;
                state?: "waiting" | "failed" | "missing" | "mirrored";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["MirrorEntry"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_owner: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Owner"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    HandOver_handOver: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    controller: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["OwnerHandOver"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    OwnerDownloads_byPeriod: {
        parameters: {
            query?: {
                by?: "day" | "month" | "year";
                from?: string;
                to?: string;
            };
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["OwnerDownloads"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    OwnerDownloads_csv: {
        parameters: {
            query?: {
                by?: "day" | "month" | "year";
                from?: string;
                rows?: "installables" | "periods" | "both";
                to?: string;
            };
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/csv": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    OwnerDownloads_byInstallable: {
        parameters: {
            query?: {
                from?: string;
                limit?: number;
                offset?: number;
                to?: string;
            };
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["InstallableDownloads"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Trusts_settings: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["TrustSettings"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Trusts_changeSettings: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Whether only trusted jobs may publish what the owner controls */
                    trustedOnly: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["TrustSettings"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Trusts_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Trust"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Trusts_add: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Only jobs in this environment */
                    environment?: string | null;
                    /** @description Only these, as `name` or `owner/name`. They need not exist yet */
                    installables?: string[] | null;
                    /** @description Of the user, organization or group that owns the repository */
                    namespaceId?: string;
                    /** @enum {string} */
                    provider: "github" | "gitlab";
                    /** @description Only jobs on this branch or tag, such as `refs/heads/main` or `refs/tags/v*` */
                    ref?: string | null;
                    /** @description Such as `my-lab/tools`, on the provider's first site; or the repository's URL */
                    repository: string;
                    /** @description The shed looks both ids up, unless both are given */
                    repositoryId?: string;
                    /** @description A file in `.github/workflows`, or a path in GitLab: `.gitlab-ci.yml` */
                    workflow?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Trust"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Trust"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Trusts_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                owner: string;
                trust: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Recovery_request: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    email: string;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Recovery_reset: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    password: string;
                    /** @description Revoke the API tokens that would otherwise remain */
                    revokeTokens?: boolean;
                    /** @description What follows the `#` in the link */
                    secret: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PasswordReset"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Recovery_preview: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description What follows the `#` in the link */
                    secret: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PasswordReset"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Checks_check: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    authors?: components["schemas"]["RecordAuthor"][];
                    basedOn?: string;
                    bugTrackerUrl?: string | null;
                    description?: string;
                    documentationUrl?: string | null;
                    /**
                     * @description What earlier checks foresaw, as far as this package reaches it
                     * @default []
                     */
                    earlier?: components["schemas"]["ForeseenRevision"][];
                    feedbackUrl?: string | null;
                    /** @description The sha256 of the lines of all files, in the order of their paths, each with a newline */
                    filesDigest: string;
                    homepage?: string | null;
                    /** @description A URL, or the path of an image in the latest revision */
                    icon?: string | null;
                    /** @description Those that it speaks to its users */
                    languages?: string[];
                    /** @description Best an SPDX expression */
                    license?: string | null;
                    name: string;
                    outline: {
                        /** @description A line each: the sha256, `x` if it is executable or else `-`, and the path. Tests and documents may be left out */
                        files: string[];
                        tools: {
                            /** @description Of the XML after macro expansion */
                            digest: string;
                            id: string;
                            path: string;
                            /** @description The other files that it uses */
                            usage?: {
                                files: string[];
                                line: number;
                                /** @enum {string} */
                                unnamed: "any" | "none" | "unknown";
                            } | null;
                            version: string;
                        }[];
                        /** @description The one that the files declare */
                        version: string | null;
                    };
                    owner: string;
                    /**
                     * @description Accept a new owner whose name resembles another
                     * @default false
                     */
                    ownerIsMeant?: boolean;
                    pins?: components["schemas"]["PinRequest"][];
                    /** @default true */
                    public?: boolean;
                    /** @default [] */
                    references?: {
                        /** @description Among the `<repository>` elements of that file, from 0 */
                        index: number;
                        /** @default false */
                        legacy?: boolean;
                        line: number;
                        name: string;
                        /** @default false */
                        onlyForCompiling?: boolean;
                        owner: string;
                        path: string;
                        /** @default false */
                        priorInstallationRequired?: boolean;
                        /** @default null */
                        revision?: string | null;
                        /** @default null */
                        toolshed?: string | null;
                    }[];
                    sourceUrl?: string | null;
                    /** @description Who pays for the work */
                    sponsor?: string | null;
                    state?: ("registered" | "development" | "stable") | null;
                    subtitle?: string | null;
                    /** @description One line that says what it is for */
                    synopsis?: string;
                    /** @description All of its tags; new ones are created */
                    tags?: string[];
                    /** @description Programming languages and frameworks */
                    technologies?: string[];
                    /** @description The name for people */
                    title?: string | null;
                    /**
                     * @description Counts only if the installable is new
                     * @enum {string}
                     */
                    type: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external";
                    /** @description By default it is derived from the files */
                    version?: string;
                    /**
                     * @description The tools that its workflows name, except those that earlier checks foresaw
                     * @default []
                     */
                    workflowTools?: {
                        changeset?: string;
                        name?: string;
                        owner?: string;
                        shed?: string;
                        toolId?: string;
                        toolVersion?: string;
                        workflow: string;
                    }[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PublishVerdict"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Withdrawals_quarantined: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["RevisionSummary"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reviews_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                owner?: string;
                state?: "pending" | "rejected";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Review"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reviews_approve: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @description Report what would happen, and store nothing
                     * @default false
                     */
                    dryRun?: boolean;
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                    /** @description The held revisions to make public; by default all. The others become ordinary private revisions */
                    revisions?: {
                        /** @description Of the archive that was read, since a version can be used again */
                        sha256?: string;
                        version: string;
                    }[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Approved"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reviews_reject: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    reason: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reviews_resubmit: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                owner: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Installable"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_list: {
        parameters: {
            query?: {
                limit?: number;
                name?: string;
                offset?: number;
                owner?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Source"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    categoriesUrl?: string | null;
                    deriveVersion?: boolean | null;
                    environment?: {
                        jupyter_requirements?: string[];
                        python_requirements?: string[];
                    } | null;
                    /**
                     * @description Null for visits only on request and on a push
                     * @default 60
                     */
                    everyMinutes?: number | null;
                    /**
                     * @description By default `git` for a repository, `aiidalab` for YAML, else `toolinfo`
                     * @enum {string}
                     */
                    kind?: "git" | "aiidalab" | "toolinfo";
                    metadata?: {
                        authors?: string;
                        categories?: string[];
                        citations?: ({
                            authors: string[];
                            doi: string;
                            issue?: string;
                            journal: string;
                            pages?: string;
                            title?: string;
                            volume?: string;
                            year: string;
                        } | {
                            link?: string;
                            text: string;
                        })[];
                        description?: string;
                        documentation_url?: string;
                        external_url?: string;
                        logo?: string;
                        requires?: {
                            [key: string]: string[];
                        };
                        /** @enum {string} */
                        state?: "registered" | "development" | "stable";
                        title?: string;
                        version?: string;
                    } | null;
                    /** @description git: in place of the name in .shed.yml */
                    name?: string;
                    /** @description You, unless a group of yours is named */
                    owner?: string;
                    /** @description While it is true, each visit is a dry run. It is set if the shed has to guess the URL that is meant */
                    paused?: boolean;
                    skipUnchanged?: boolean | null;
                    subdirectory?: string | null;
                    type?: ("tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app") | null;
                    /** @description A release line, a repository's web address, or the URL of an apps.yaml or a toolinfo.json */
                    url: string;
                    version?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SourceWithSecret"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                source: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Source"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                source: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                source: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    categoriesUrl?: string | null;
                    deriveVersion?: boolean | null;
                    environment?: {
                        jupyter_requirements?: string[];
                        python_requirements?: string[];
                    } | null;
                    /** @description Null for visits only on request and on a push */
                    everyMinutes?: number | null;
                    /**
                     * @description The options that are not for this kind are dropped
                     * @enum {string}
                     */
                    kind?: "git" | "aiidalab" | "toolinfo";
                    metadata?: {
                        authors?: string;
                        categories?: string[];
                        citations?: ({
                            authors: string[];
                            doi: string;
                            issue?: string;
                            journal: string;
                            pages?: string;
                            title?: string;
                            volume?: string;
                            year: string;
                        } | {
                            link?: string;
                            text: string;
                        })[];
                        description?: string;
                        documentation_url?: string;
                        external_url?: string;
                        logo?: string;
                        requires?: {
                            [key: string]: string[];
                        };
                        /** @enum {string} */
                        state?: "registered" | "development" | "stable";
                        title?: string;
                        version?: string;
                    } | null;
                    /** @description While it is true, each visit is a dry run. It is set if the shed has to guess the URL that is meant */
                    paused?: boolean;
                    skipUnchanged?: boolean | null;
                    subdirectory?: string | null;
                    type?: ("tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app") | null;
                    url?: string;
                    version?: string | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Source"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_push: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                source: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Visit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_renewSecret: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                source: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SourceWithSecret"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_runs: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                source: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Visit"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_visit: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                source: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /**
                     * @description Report what the visit would do, and store nothing
                     * @default false
                     */
                    dryRun?: boolean;
                    /** @description Of the last dry run. The visit repeats that, and publishes and ends a pause only if it finds the same */
                    preview?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["VisitDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_run: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                source: string;
                visit: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["VisitDetail"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sources_guess: {
        parameters: {
            query: {
                kind?: "git" | "aiidalab" | "toolinfo";
                url: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SourceAddress"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    FirstRevisions_suite: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    description?: string;
                    /**
                     * @description Report what would happen, and store nothing
                     * @default false
                     */
                    dryRun?: boolean;
                    /** @description Codes of warnings, or `any`. Such a warning refuses the publish, unless that changes nothing */
                    failOn?: string[];
                    /** @description One without a version is pinned to its latest */
                    members: components["schemas"]["PinRequest"][];
                    /**
                     * @description The commit message
                     * @default
                     */
                    message?: string;
                    /**
                     * @description Refuse if the name is taken. By default what has that name gets the revision, and keeps its record
                     * @default false
                     */
                    mustBeNew?: boolean;
                    name: string;
                    owner: string;
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                    /** @default true */
                    public?: boolean;
                    /** @description One line that says what it is for */
                    synopsis: string;
                    /** @description All of its tags; new ones are created */
                    tags?: string[];
                    /** @description By default it counts on from the highest */
                    version?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tags_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Tag"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tags_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @default  */
                    description?: string;
                    name: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Tag"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tags_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                tag: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Tag"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Token"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_issue: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * @description Whether a change of password ends it, as it ends sessions
                     * @default false
                     */
                    endsWithPassword?: boolean;
                    /**
                     * Format: date-time
                     * @description In 90 days, unless given
                     */
                    expiresAt?: string;
                    /** @description A group to act for */
                    group?: string | null;
                    /** @description `owner/name` or `owner/*` */
                    installables?: string[] | null;
                    name: string;
                    /**
                     * @default [
                     *       "read",
                     *       "publish"
                     *     ]
                     */
                    scopes?: ("read" | "publish" | "yank" | "annotate" | "curate" | "manage" | "admin")[];
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** Format: date-time */
                        createdAt: string;
                        endsWithPassword: boolean;
                        /** Format: date-time */
                        expiresAt: string;
                        group: string | null;
                        id: number;
                        installables: string[] | null;
                        /** @description To the hour */
                        lastUsedAt: string | null;
                        name: string;
                        scopes: ("read" | "publish" | "yank" | "annotate" | "curate" | "manage" | "admin")[];
                        /** @description The secret, shown only now */
                        token: string;
                        user: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_revokeCurrent: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Toolinfo_all: {
        parameters: {
            query?: {
                audience?: string;
                broken?: "true" | "false" | "";
                input?: string;
                language?: string;
                maintainer?: string;
                output?: string;
                owner?: string;
                q?: string;
                state?: "registered" | "development" | "stable" | "";
                tag?: string;
                technology?: string;
                topic?: string;
                type?: "tool" | "data_manager" | "suite" | "package" | "visualization" | "interactive_environment" | "datatype" | "workflow" | "app" | "external" | "";
                useCase?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ToolinfoRecord"][];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    FirstRevisions_upload: {
        parameters: {
            query: {
                name: string;
                owner: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    /**
                     * Format: binary
                     * @description Required. A tar file: plain, gzip, bzip2 or xz
                     */
                    archive?: string;
                    /** @description Report what would happen, and store nothing */
                    dryRun?: string;
                    /** @description Codes of warnings, or `any`. Such a warning refuses the publish, unless that changes nothing. Separate them with commas */
                    failOn?: string;
                    /** @description JSON, `{type, synopsis, ...}`: the other fields that creating an installable takes */
                    installable: string;
                    /**
                     * @description The commit message
                     * @default
                     */
                    message?: string;
                    /** @description Refuse if the name is taken. By default what has that name gets the revision, and keeps its record */
                    mustBeNew?: string;
                    /** @description JSON, `[{owner, name, version}]`: what to pin members and dependencies to, whatever the files say */
                    pins?: string;
                    /** @description A dry run's `preview`. The request is refused if it would now do something else */
                    preview?: string;
                    public?: string;
                    /** @description Of the archive; checked against the bytes that arrive */
                    sha256?: string;
                    /**
                     * Format: binary
                     * @description A detached OpenPGP signature over the archive, armoured or binary
                     */
                    signature?: string;
                    /** @description JSON, `{synopsis, homepage, sourceUrl, license}`: what the revision keeps in place of the record's */
                    statement?: string;
                    /** @description By default it is derived from the files */
                    version?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Published"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Account"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_signUp: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    email: string;
                    name: string;
                    password: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Account"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_profile: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Profile"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_changeStanding: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    disabled?: boolean;
                    moderator?: boolean;
                    siteAdmin?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Account"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Audit_user: {
        parameters: {
            query?: {
                action?: string;
                actor?: string;
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AuditRecord"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_changeEmail: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    email: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Account"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Identities_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Identity"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Identities_unlink: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                identity: string;
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description Replaces your own session, which the change has ended */
                        session: components["schemas"]["Session"] | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    UserKeys_list: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Key"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    UserKeys_add: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    armoredKey: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Key"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    UserKeys_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                fingerprint: string;
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Key"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Addresses_view: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Mailbox"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Addresses_change: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description The notices that are turned off */
                    muted: ("token-expiry" | "source-failure" | "review-request" | "review-decision")[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Mailbox"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_changePassword: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A code of the authenticator app, or a recovery code */
                    code?: string;
                    /** @description Needed unless a site admin resets the password of someone else */
                    currentPassword?: string;
                    password: string;
                    /** @description Revoke the API tokens that would otherwise remain */
                    revokeTokens?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_setPassword: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A code of the authenticator app, or a recovery code */
                    code?: string;
                    /** @description Needed unless a site admin resets the password of someone else */
                    currentPassword?: string;
                    password: string;
                    /** @description Revoke the API tokens that would otherwise remain */
                    revokeTokens?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SignInChanged"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Quotas_ofUser: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Quota"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Quotas_setOfUser: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description Null goes back to the shed's default */
                    bytes?: number | null;
                    /** @description Null goes back to the shed's default */
                    installables?: number | null;
                    /** @description Null goes back to the shed's default */
                    revisionsADay?: number | null;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Quota"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactor_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SecondFactor"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    SecondFactor_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description The groups that this suspended them in */
                        suspendedIn: string[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_changeSettings: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description In every installable that it controls, refuse uploads that change a tool but not its version */
                    requireVersionBump?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Owner"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_listForUser: {
        parameters: {
            query?: {
                lasting?: string;
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                user: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Token"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_all: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Vocabularies"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_set: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                term: string;
                vocabulary: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @default  */
                    description?: string;
                    label: string;
                    /**
                     * @description If false, a term that exists is refused with 409
                     * @default true
                     */
                    replace?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["VocabularyTerm"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                term: string;
                vocabulary: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_list: {
        parameters: {
            query?: {
                limit?: number;
                name?: string;
                offset?: number;
                owner?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Webhook"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * @default [
                     *       "revision.publish",
                     *       "revision.yank",
                     *       "installable.deprecate"
                     *     ]
                     */
                    events?: ("revision.publish" | "revision.yank" | "installable.deprecate" | "revision.unyank" | "revision.replace" | "revision.quarantine" | "revision.unquarantine" | "installable.undeprecate")[];
                    /** @description Only this installable of the owner's */
                    name?: string;
                    /** @description You, unless a group of yours is named. Null is the whole shed, for site admins */
                    owner?: string | null;
                    url: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookWithSecret"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_show: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                webhook: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Webhook"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                webhook: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                webhook: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    /** @description While it is false, each event is logged as a failed delivery, and not sent */
                    active?: boolean;
                    events?: ("revision.publish" | "revision.yank" | "installable.deprecate" | "revision.unyank" | "revision.replace" | "revision.quarantine" | "revision.unquarantine" | "installable.undeprecate")[];
                    url?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Webhook"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_deliveries: {
        parameters: {
            query?: {
                limit?: number;
                offset?: number;
            };
            header?: never;
            path: {
                webhook: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Delivery"][];
                        /** @description The URL of the next page */
                        next: string | null;
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_resend: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                delivery: string;
                webhook: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Delivery"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_ping: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                webhook: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Delivery"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_renewSecret: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                webhook: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookWithSecret"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
}
