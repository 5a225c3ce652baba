# yaml-language-server: $schema=../../manifest.schema.json
#
# The spec comes from your own server: see README.md.
version: 1
name: powerdns
instructions: >-
  A zone holds records. A record has a name and a type, and one or more values.
  Names need no closing dot, but a host name inside a value does.

arguments:
  server_id: { fixed: localhost }

entities:
  zone: { search: listZones, labels: [name] }

errors:
  - status: 401
    suggestion: The key must match `api-key` in pdns.conf. Ask the user to set POWERDNS_API_KEY_HEADER.

operations:
  createZone:
    errors:
      - { status: 409, message: A zone of this name exists., suggestion: See it with get_zone. }
  patchZone:
    errors:
      - status: 422
        suggestion: >-
          Write the value as in a zone file: 192.0.2.1 for A, `10 mail.example.org.` for MX,
          text in double quotes for TXT. A CNAME cannot share its name with another record.

# DNSSEC keys, TSIG keys and server settings stay out of reach.
silence: [unreached-operation]

tools:
  find_zones:
    usecase: List the zones on this server.
    notFor: { a zone's records: get_zone }
    operation: listZones
    arguments:
      zone: { hidden: true }
      dnssec: { hidden: true }
    fields: [name, kind, serial, dnssec]

  get_zone:
    usecase: See all of one zone's records.
    notFor: { searching by name or value: find_records }
    inputs:
      zone: &zone_input { entity: zone, required: true, description: "The zone's name, such as example.org." }
    examples: [{ zone: example.org }]
    steps:
      - &read_zone
        id: zone
        operation: listZone
        with: &zone { zone_id: "${{ inputs.zone }}" }
    result: >-
      ${{ steps.zone.rrsets[].{ name: name, type: type, ttl: ttl,
      values: records[?!disabled].content, disabled: records[?disabled].content } }}
    summary: "${{ steps.zone.name }} has ${{ length(result) }} record(s), at serial ${{ steps.zone.serial }}."

  find_records:
    usecase: Search all zones for records by name or value.
    notFor: { a whole zone: get_zone }
    operation: searchData
    arguments:
      object_type: { fixed: record }
      q: { rename: query, description: "A whole name or value, with no closing dot. * stands for any text." }
      max: { default: 100, required: false }
    examples: [{ query: "www.*" }, { query: 192.0.2.1 }]
    fields: [zone, name, type, content, ttl, disabled]
    summary: "Found ${{ length(result) }} value(s) matching ${{ inputs.query }}."
    next:
      - if: "${{ !result && !contains(inputs.query, '*') }}"
        tool: find_records
        arguments: { query: "*${{ trim_right(inputs.query, '.') }}*" }
        why: Match a part of a name or value.

  create_zone:
    usecase: Create a zone, with its SOA and NS records.
    inputs:
      name: { type: string, required: true, description: Such as example.org. }
      nameservers: { type: array, items: { type: string }, required: true, minItems: 1 }
      kind: { type: string, enum: [Native, Master], default: Native }
    examples: [{ name: example.org, nameservers: [ns1.example.org] }]
    steps:
      - id: zone
        operation: createZone
        with:
          name: "${{ trim_right(inputs.name, '.') }}."
          kind: "${{ inputs.kind }}"
          nameservers: "${{ inputs.nameservers[].join('', [trim_right(@, '.'), '.']) }}"
    fields: [name, kind, serial]
    summary: "Created the zone ${{ result.name }}"
    next:
      - tool: add_record
        arguments: { zone: "${{ result.name }}" }
        why: Add its first record.
    undo:
      tool: delete_zone
      arguments: { zone: "${{ result.name }}" }
      why: Delete the zone again.

  # The API can only replace all values of a record at once. So this reads them, adds one, and reads back.
  add_record:
    usecase: Add a value to a record, keeping the values that it has. Creates the record if need be.
    inputs:
      <<: &record_inputs
        zone: *zone_input
        name:
          { type: string, required: true, description: "Such as www, a full name, or @ for the zone itself." }
        type: { type: string, required: true, description: "Such as A, AAAA, CNAME, MX or TXT." }
        value: { type: string, required: true, description: As in a zone file. }
      ttl: { type: integer, minimum: 0, description: "Seconds. Where absent, the record's own, or 3600." }
    examples: [{ zone: example.org, name: www, type: A, value: 192.0.2.1 }]
    steps:
      # The whole zone, since the API's filter by name leaves out disabled values, which would then be lost.
      - *read_zone
      - &dotted_name { id: given, result: "${{ trim_right(lower(inputs.name), '.') }}." }
      - &full_name
        id: name
        result: >-
          ${{ let $zone = steps.zone.name, $given = steps.given in $given == '@.' || $given == $zone ? $zone
          : ends_with($given, join('', ['.', $zone])) ? $given : join('', [$given, $zone]) }}
      - &find_record
        id: record
        result: >-
          ${{ steps.zone.rrsets[?name == $.steps.name && type == upper($.inputs.type)] | [0]
          || { name: $.steps.name, type: upper($.inputs.type), ttl: `3600`, records: `[]` } }}
      - id: wanted
        result:
          name: "${{ steps.record.name }}"
          type: "${{ steps.record.type }}"
          ttl: "${{ not_null(inputs.ttl, steps.record.ttl) }}"
          changetype: REPLACE
          records: >-
            ${{ [steps.record.records[?content != $.inputs.value], { content: inputs.value, disabled: `false` }][] }}
      - &write_record
        id: write
        operation: patchZone
        with: { <<: *zone, rrsets: ["${{ steps.wanted }}"] }
      - &read_back
        id: stored
        operation: listZone
        with: *zone
        result: "${{ answer.rrsets[?name == $.steps.wanted.name && type == $.steps.wanted.type].records[] }}"
      # PowerDNS respells IPv6 addresses, so those are only counted.
      - &verify
        id: verified
        result: >-
          ${{ steps.wanted.type == 'AAAA' ? length(steps.stored) == length(steps.wanted.records)
          : sort(steps.stored[].lower(content)) == sort(steps.wanted.records[].lower(content)) }}
        check:
          that: "${{ answer }}"
          message: The record does not hold the values that were written. Someone else may have changed it.
    preview: "Add ${{ inputs.value }} to the ${{ steps.record.type }} record of ${{ steps.record.name }}"
    result: &record_result
      name: "${{ steps.wanted.name }}"
      type: "${{ steps.wanted.type }}"
      ttl: "${{ steps.wanted.ttl }}"
      values: "${{ steps.stored[?!disabled].content }}"
      disabled: "${{ steps.stored[?disabled].content }}"
    summary: &record_summary "The ${{ result.type }} record of ${{ result.name }} now has ${{ length(result.values) }} value(s)."
    undo:
      if: "${{ !contains(steps.record.records[].content, inputs.value) }}"
      tool: remove_record
      arguments: &same_record
        zone: "${{ steps.zone.name }}"
        name: "${{ result.name }}"
        type: "${{ result.type }}"
        value: "${{ result.values[?!contains($.steps.record.records[].content, @)] | [0] }}"
      why: Take the value out again.

  remove_record:
    usecase: Remove one value from a record, keeping the others. A record goes with its last value.
    notFor: { a whole zone: delete_zone }
    risk: destructive
    inputs: *record_inputs
    examples: [{ zone: example.org, name: www, type: A, value: 192.0.2.1 }]
    steps:
      - *read_zone
      - *dotted_name
      - *full_name
      - *find_record
      - id: wanted
        result:
          name: "${{ steps.record.name }}"
          type: "${{ steps.record.type }}"
          ttl: "${{ steps.record.ttl }}"
          changetype: REPLACE
          records: "${{ steps.record.records[?content != $.inputs.value] }}"
        check:
          that: "${{ contains(steps.record.records[].content, inputs.value) }}"
          message: "That record has no such value. It has: ${{ join(', ', steps.record.records[].content) || 'none' }}."
      - *write_record
      - *read_back
      - *verify
    preview: "Remove ${{ inputs.value }} from the ${{ steps.record.type }} record of ${{ steps.record.name }}"
    result: *record_result
    summary: *record_summary
    undo:
      tool: add_record
      arguments: { <<: *same_record, value: "${{ inputs.value }}", ttl: "${{ result.ttl }}" }
      why: Put the value back.

  delete_zone:
    usecase: Delete a zone and all of its records.
    notFor: { one record: remove_record }
    operation: deleteZone
    arguments:
      zone_id: { rename: zone, entity: zone, description: The zone's name. }
    examples: [{ zone: example.org }]
    preview: "Delete all records and the zone ${{ inputs.zone }}"
    summary: "Deleted the zone ${{ inputs.zone }}"
