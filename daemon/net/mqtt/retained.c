#include "net/mqtt/retained.h"

#include <string.h>

void retained_update(struct retained *retained, struct broker *broker, cJSON *wanted)
{
    const cJSON *item;
    cJSON_ArrayForEach(item, wanted) {
        cJSON *old = cJSON_DetachItemFromObjectCaseSensitive(retained->published, item->string);
        if (!old || strcmp(old->valuestring, item->valuestring) != 0)
            broker_publish(broker, item->string, item->valuestring, true);
        cJSON_Delete(old);
    }
    cJSON_ArrayForEach(item, retained->published)
        broker_publish(broker, item->string, "", true);
    cJSON_Delete(retained->published);
    retained->published = wanted;
}

void retained_add_json(cJSON *wanted, const char *topic, cJSON *payload)
{
    char *text = cJSON_PrintUnformatted(payload);
    if (text)
        cJSON_AddStringToObject(wanted, topic, text);
    cJSON_free(text);
    cJSON_Delete(payload);
}

void retained_forget(struct retained *retained)
{
    cJSON *item;
    cJSON_ArrayForEach(item, retained->published)
        item->valuestring[0] = '\0';
}

bool retained_has(const struct retained *retained, const char *topic)
{
    return json_member(retained->published, topic);
}

void retained_finish(struct retained *retained)
{
    cJSON_Delete(retained->published);
    retained->published = NULL;
}
